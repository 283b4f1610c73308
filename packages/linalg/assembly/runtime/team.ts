import { Doubles } from "../../../../kernels/span";

/** Bytes of each thread's own buffer for packed operands: it should stay in the second-level cache. */
export const BUFFER_BYTES: i32 = 256 * 1024;
/** Records that different threads write lie this far apart, so that they share no cache line. */
const RECORD_BYTES = 128;
/** Work usually comes back within microseconds, which is less than falling asleep costs. */
const SPINS_BEFORE_SLEEP = 20000;

/** Runs one item of a loop; `context` is whatever the loop's owner passed. */
type Body = (context: usize, item: i32, thread: Thread) => void;

/** A loop whose items any thread may claim, from the last down to the first. */
@unmanaged
class Loop {
  unclaimed: i32;
  unfinished: i32;
  body: u32;
  context: usize;

  open(body: Body, context: usize, items: i32): void {
    this.body = body.index;
    this.context = context;
    atomic.store<i32>(changetype<usize>(this), items, offsetof<Loop>("unfinished"));
    atomic.store<i32>(changetype<usize>(this), items, offsetof<Loop>("unclaimed"));
  }

  /** Runs one item, if any is left. The owner cannot reopen the loop while a claimed item is unfinished. */
  step(thread: Thread): bool {
    const self = changetype<usize>(this);
    let left = atomic.load<i32>(self, offsetof<Loop>("unclaimed"));
    while (left > 0) {
      const seen = atomic.cmpxchg<i32>(self, left, left - 1, offsetof<Loop>("unclaimed"));
      if (seen === left) {
        call_indirect<void>(this.body, this.context, left - 1, thread);
        if (atomic.sub<i32>(self, 1, offsetof<Loop>("unfinished")) === 1) thread.team.wake();
        return true;
      }
      left = seen;
    }
    return false;
  }

  get finished(): bool {
    return atomic.load<i32>(changetype<usize>(this), offsetof<Loop>("unfinished")) === 0;
  }
}

/** One member of a team, and the inner loop that it offers to idle members. */
@unmanaged
export class Thread extends Loop {
  team: Team;
  buffer: Doubles;

  get rank(): i32 {
    return ((changetype<usize>(this) - changetype<usize>(this.team)) as i32) / RECORD_BYTES - 1;
  }

  /** Runs all items and returns when they are done. Small loops are not `worthSharing`. */
  forEach(body: Body, context: usize, items: i32, worthSharing: bool): void {
    const team = this.team;
    if (!worthSharing || items < 2 || team.size === 1) {
      for (let item = 0; item < items; item++) body(context, item, this);
      return;
    }
    this.offer(body, context, items);
    while (this.step(this)) {}
    this.withdraw();
  }

  /** Leaves a loop to idle members, and returns at once. */
  offer(body: Body, context: usize, items: i32): void {
    this.withdraw();
    this.open(body, context, items);
    this.team.wake();
  }

  /** Drops the items that nobody has claimed, and waits for the others. */
  withdraw(): void {
    const team = this.team;
    const dropped = atomic.xchg<i32>(changetype<usize>(this), 0, offsetof<Loop>("unclaimed"));
    atomic.sub<i32>(changetype<usize>(this), dropped, offsetof<Loop>("unfinished"));
    for (let seen = team.news; !this.finished && !team.stopped; seen = team.news) team.sleep(seen);
  }
}

/**
 * The threads of one factorisation, and their outer loop. A free thread helps with the inner loops of the others before
 * it starts an outer item, which would need more memory. Nobody waits for a worker: it joins in when it is ready.
 */
@unmanaged
export class Team extends Loop {
  size: i32;
  private events: i32;
  private sleepers: i32;
  private stopFlag: i32;

  static bytes(size: i32): usize {
    return RECORD_BYTES + size * (RECORD_BYTES + BUFFER_BYTES);
  }

  form(size: i32): void {
    const records = RECORD_BYTES * (size + 1);
    memory.fill(changetype<usize>(this), 0, records);
    this.size = size;
    for (let rank = 0; rank < size; rank++) {
      this.member(rank).team = this;
      this.member(rank).buffer = changetype<Doubles>(changetype<usize>(this) + records + rank * BUFFER_BYTES);
    }
  }

  get caller(): Thread {
    return this.member(0);
  }

  /** Runs an outer loop from the calling thread. */
  run(body: Body, context: usize, items: i32): void {
    this.caller.withdraw();
    this.open(body, context, items);
    if (items > 1) this.wake();
    for (let seen = this.news; !this.finished && !this.stopped; seen = this.news) {
      if (!this.work(this.caller)) this.sleep(seen);
    }
  }

  /** The whole life of a worker. */
  serve(rank: i32): void {
    for (let seen = this.news; !this.stopped; seen = this.news) {
      if (!this.work(this.member(rank))) this.sleep(seen);
    }
  }

  stop(): void {
    atomic.store<i32>(changetype<usize>(this), 1, offsetof<Team>("stopFlag"));
    this.wake();
  }

  get stopped(): bool {
    return atomic.load<i32>(changetype<usize>(this), offsetof<Team>("stopFlag")) !== 0;
  }

  /** Read this before looking for work, and pass it to `sleep`, so that no event in between is lost. */
  get news(): i32 {
    return atomic.load<i32>(changetype<usize>(this), offsetof<Team>("events"));
  }

  wake(): void {
    const self = changetype<usize>(this);
    atomic.add<i32>(self, 1, offsetof<Team>("events"));
    if (atomic.load<i32>(self, offsetof<Team>("sleepers"))) atomic.notify(self + offsetof<Team>("events"), -1);
  }

  sleep(seen: i32): void {
    for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (this.news !== seen) return;
    const self = changetype<usize>(this);
    atomic.add<i32>(self, 1, offsetof<Team>("sleepers"));
    atomic.wait<i32>(self + offsetof<Team>("events"), seen, -1);
    atomic.sub<i32>(self, 1, offsetof<Team>("sleepers"));
  }

  private work(thread: Thread): bool {
    for (let rank = 0; rank < this.size; rank++) if (this.member(rank).step(thread)) return true;
    return this.step(thread);
  }

  private member(rank: i32): Thread {
    return changetype<Thread>(changetype<usize>(this) + RECORD_BYTES * (rank + 1));
  }
}
