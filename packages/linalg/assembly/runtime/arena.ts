const ALIGNMENT: u64 = 32;

@unmanaged
class Hole {
  bytes: usize;
  /** The next hole at a lower address, or 0. */
  below: usize;
}

/**
 * The memory of one factorisation, shared by its threads. Factors pile up from the bottom and stay; blocks that are
 * only borrowed come from the top, so that their holes never end up between factors. Address 0 means "no room".
 */
@unmanaged
export class Arena {
  private lock: i32;
  private floor: usize;
  private ceiling: usize;
  private highestHole: usize;

  /** An empty arena that fills the given memory, whose first bytes hold this record. */
  static over(start: usize, bytes: usize): Arena {
    const arena = changetype<Arena>(start);
    arena.lock = 0;
    arena.floor = start + (ALIGNMENT as usize);
    arena.ceiling = start + bytes;
    arena.highestHole = 0;
    return arena;
  }

  keep(bytes: u64): usize {
    this.enter();
    const address = aligned(bytes) <= ((this.ceiling - this.floor) as u64) ? this.floor : 0;
    if (address) this.floor += aligned(bytes) as usize;
    this.leave();
    return address;
  }

  borrow(bytes: u64): usize {
    this.enter();
    let address = this.takeFromHole(aligned(bytes));
    if (!address && aligned(bytes) <= ((this.ceiling - this.floor) as u64)) {
      this.ceiling -= aligned(bytes) as usize;
      address = this.ceiling;
    }
    this.leave();
    return address;
  }

  giveBack(address: usize, bytes: u64): void {
    this.enter();
    let size = aligned(bytes) as usize;
    const link = this.linkAtOrBelow(address + size);
    let below = load<usize>(link);
    if (below === address + size) {
      size += changetype<Hole>(below).bytes;
      below = changetype<Hole>(below).below;
    }
    if (address === this.ceiling) {
      this.ceiling += size;
      store<usize>(link, 0);
    } else if (below && below + changetype<Hole>(below).bytes === address) {
      changetype<Hole>(below).bytes += size;
      store<usize>(link, below);
    } else {
      changetype<Hole>(address).bytes = size;
      changetype<Hole>(address).below = below;
      store<usize>(link, address);
    }
    this.leave();
  }

  /** Moves a borrowed block to the top of the hole above it, if there is one, and returns how far it went. */
  lift(address: usize, bytes: u64): usize {
    const end = address + (aligned(bytes) as usize);
    this.enter();
    const link = this.linkAtOrBelow(end);
    const distance = load<usize>(link) === end ? changetype<Hole>(end).bytes : 0;
    if (distance) store<usize>(link, changetype<Hole>(end).below);
    this.leave();
    if (!distance) return 0;
    memory.copy(address + distance, address, bytes as usize);
    this.giveBack(address, distance);
    return distance;
  }

  /** The link to the highest hole that starts no higher than `address`. */
  private linkAtOrBelow(address: usize): usize {
    let link = this.firstLink();
    while (load<usize>(link) > address) link = load<usize>(link) + offsetof<Hole>("below");
    return link;
  }

  private takeFromHole(bytes: u64): usize {
    let link = this.firstLink();
    while (load<usize>(link)) {
      const address = load<usize>(link);
      const hole = changetype<Hole>(address);
      if ((hole.bytes as u64) >= bytes) {
        hole.bytes -= bytes as usize;
        if (!hole.bytes) store<usize>(link, hole.below);
        return address + hole.bytes;
      }
      link = address + offsetof<Hole>("below");
    }
    return 0;
  }

  private firstLink(): usize {
    return changetype<usize>(this) + offsetof<Arena>("highestHole");
  }

  private enter(): void {
    while (atomic.cmpxchg<i32>(changetype<usize>(this) + offsetof<Arena>("lock"), 0, 1)) {}
  }

  private leave(): void {
    atomic.store<i32>(changetype<usize>(this) + offsetof<Arena>("lock"), 0);
  }
}

function aligned(bytes: u64): u64 {
  return max(ALIGNMENT, (bytes + ALIGNMENT - 1) & ~(ALIGNMENT - 1));
}
