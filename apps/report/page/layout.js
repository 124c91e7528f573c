// Places discs so that linked ones lie close and none overlap. It has no chance in it.

/**
 * @typedef {{x: number, y: number, r: number}} Disc
 * @typedef {{a: number, b: number, pull: number}} Spring A pull is from 0 to 1.
 */

/** @type {(p: Disc, q: Disc) => number} */
const squaredDistance = (p, q) => (p.x - q.x) ** 2 + (p.y - q.y) ** 2;

/**
 * Discs cannot pass through each other, so two change places wherever that shortens their springs.
 * @type {(discs: Disc[], springs: Spring[]) => void}
 */
function untangle(discs, springs) {
  const MOST_SPRINGS = 600;
  /** @type {[Disc, number][][]} */
  const ties = discs.map(() => []);
  for (const {a, b, pull} of springs.length > MOST_SPRINGS ? [] : springs) {
    ties[a].push([discs[b], pull]);
    ties[b].push([discs[a], pull]);
  }
  /** @type {(i: number, to: Disc) => number} What the move adds, but for a spring to that disc. */
  const change = (i, to) => {
    let sum = 0;
    for (const [other, pull] of ties[i].filter(([disc]) => disc !== to)) {
      sum += pull * (squaredDistance(other, to) - squaredDistance(other, discs[i]));
    }
    return sum;
  };
  discs.forEach((p, i) => discs.slice(0, i).forEach((q, j) => {
    if (change(i, q) + change(j, p) < 0) {
      [p.x, p.y, q.x, q.y] = [q.x, q.y, p.x, p.y];
    }
  }));
}

/** @type {(radii: number[], springs: Spring[], width: number, height: number) => Disc[]} */
function layOut(radii, springs, width, height) {
  const STEPS = 260;
  const area = radii.reduce((sum, r) => sum + Math.PI * r * r, 0);
  const gap = Math.max(
      Math.sqrt(0.6 * width * height / Math.max(radii.length, 1)) -
          Math.sqrt(area / Math.max(radii.length, 1)),
      10);
  const discs = radii.map((r, i) => {
    const [far, turn] = [gap * Math.sqrt(i + 0.5), i * 2.39996];
    return {x: far * Math.cos(turn), y: far * Math.sin(turn), r, dx: 0, dy: 0, pulls: 0};
  });
  for (const {a, b, pull} of springs) {
    discs[a].pulls += pull;
    discs[b].pulls += pull;
  }
  for (let step = 0; step < STEPS; ++step) {
    if (step % 20 === 0 && step > 0 && step <= STEPS / 2) {
      untangle(discs, springs);
    }
    const heat = (1 - step / STEPS) ** 2;
    for (const {a, b, pull} of springs) {
      const [p, q] = [discs[a], discs[b]];
      const distance = Math.hypot(q.x - p.x, q.y - p.y) || 1;
      const force = heat * pull * (1 - (p.r + q.r + 0.6 * gap) / distance) /
          Math.max(Math.sqrt(p.pulls * q.pulls), 1) / 2;
      p.dx += force * (q.x - p.x);
      p.dy += force * (q.y - p.y);
      q.dx -= force * (q.x - p.x);
      q.dy -= force * (q.y - p.y);
    }
    discs.forEach((p, i) => {
      for (let j = 0; j < i; ++j) {
        const q = discs[j];
        const x = p.x - q.x || 0.01;
        const y = p.y - q.y;
        const distance = Math.sqrt(x * x + y * y);
        const overlap = Math.max(p.r + q.r + 0.3 * gap - distance, 0);
        const force =
            (0.3 * overlap + heat * 0.035 * gap * gap / Math.max(distance, 0.3 * gap)) / distance;
        const share = 2 * q.r / (p.r + q.r);  // the smaller disc gives way
        p.dx += share * force * x;
        p.dy += share * force * y;
        q.dx -= (2 - share) * force * x;
        q.dy -= (2 - share) * force * y;
      }
    });
    for (const p of discs) {
      p.x += p.dx = 0.5 * (p.dx - heat * 0.06 * p.x * height / width);
      p.y += p.dy = 0.5 * (p.dy - heat * 0.06 * p.y * width / height);
    }
  }
  return fitted(discs, width, height);
}

/**
 * @type {(discs: Disc[], width: number, height: number) => Disc[]} Discs may shrink, but not grow.
 */
function fitted(discs, width, height) {
  const MARGIN = 34;
  /** @type {(axis: 'x'|'y', room: number) => [number, number]} Its middle, and the largest zoom. */
  const along = (axis, room) => {
    const low = Math.min(...discs.map((d) => d[axis] - d.r));
    const high = Math.max(...discs.map((d) => d[axis] + d.r));
    return [(low + high) / 2, Math.min((room - 2 * MARGIN) / (high - low), 2)];
  };
  const [[x, across], [y, down]] = [along('x', width), along('y', height)];
  const zoom = Math.min(across, down);
  return discs.map((d) => ({
                     x: width / 2 + (d.x - x) * Math.min(across, 1.4 * zoom),
                     y: height / 2 + (d.y - y) * Math.min(down, 1.4 * zoom),
                     r: d.r * Math.min(zoom, 1),
                   }));
}
