import { Team, Thread } from "./team";

const PAGE: usize = 4096;
const STRETCH: usize = 256 * PAGE;

/**
 * Lets idle workers take the faults of memory that is about to be used, until the team has other work. What it holds
 * stays as it is, so the caller may go on writing there.
 */
export function touchPages(team: Team, start: usize, bytes: usize): void {
  const stretches = (bytes / STRETCH) as i32;
  team.caller.offer(touchStretch, start + (stretches as usize) * STRETCH, stretches);
}

/** Items are claimed from the last down, so they count from the end. */
function touchStretch(end: usize, item: i32, _thread: Thread): void {
  const start = end - ((item + 1) as usize) * STRETCH;
  for (let offset: usize = 0; offset < STRETCH; offset += PAGE) atomic.or<i32>(start + offset, 0);
}
