// Flow diagrams: columns of groups, and bands for the nodes that pass from one to the next.

/** @typedef {Block & {y: number, out: number, in: number}} PlacedBlock */

/**
 * Orders a column's blocks by where their nodes are in its neighbour, which untangles the bands.
 * @type {(blocks: PlacedBlock[], ties: [PlacedBlock, PlacedBlock, number][]) => PlacedBlock[]}
 */
function orderedBy(blocks, ties) {
  const keys = new Map(blocks.map((block) => {
    const own = ties.filter(([mine]) => mine === block);
    const weight = own.reduce((sum, tie) => sum + tie[2] ** 2, 0);
    const mean = own.reduce((sum, [, other, n]) => sum + other.y * n ** 2, 0) / weight;
    return [block, block.id === null ? 2e9 : weight ? mean : 1e9];
  }));
  return [...blocks].sort((a, b) => (keys.get(a) ?? 0) - (keys.get(b) ?? 0));
}

/** @type {(columns: Column[], top: number, unit: number, gap: number) => PlacedBlock[][]} */
function placeBlocks(columns, top, unit, gap) {
  const placed = columns.map((column) => column.blocks.map((b) => ({...b, y: 0, out: 0, in : 0})));
  /** @type {(blocks: PlacedBlock[]) => void} */
  const stack = (blocks) =>
      void blocks.reduce((y, b) => (b.y = b.out = b.in = y) + b.size * unit + gap, top);
  const forwards = () => columns.forEach(
      (column, i) => i &&
          stack(orderedBy(
              placed[i], column.flows.map(([a, b, n]) => [placed[i][b], placed[i - 1][a], n]))));
  stack(placed[0]);
  for (let round = 0; round < 3 && columns.length > 1; ++round) {
    forwards();
    for (let i = columns.length - 1; i > 0; --i) {
      stack(orderedBy(
          placed[i - 1], columns[i].flows.map(([a, b, n]) => [placed[i - 1][a], placed[i][b], n])));
    }
  }
  forwards();
  return placed;
}

/** @type {(id: string, columns: Column[]) => void} The picture `truth` starts with known groups. */
function drawFlow(id, columns) {
  const timed = id === 'time';
  const [BAR, GAP, TOP] = [timed ? 8 : 12, timed ? 5 : 8, timed ? 6 : 28];
  const room = byId(id).parentElement?.clientWidth ?? 0;
  const width = timed ? Math.max(room, 28 * columns.length) : Math.min(room, 820);
  const side = timed ? 44 : Math.min(0.27 * width, 170);
  const most = Math.max(...columns.map((column) => column.blocks.length));
  const body = Math.max(timed ? 400 : 200, 24 * most);
  const unit = (body - GAP * most) /
      Math.max(1, ...columns.map((c) => c.blocks.reduce((sum, b) => sum + b.size, 0)));
  const step = (width - 2 * side - BAR) / Math.max(columns.length - 1, 1);
  const placed = placeBlocks(columns, TOP, unit, GAP);

  const bands = columns.flatMap((column, i) => {
    const flows =
        column.flows.map(([a, b, n]) => ({from: placed[i - 1][a], to: placed[i][b], n, y0: 0}));
    flows.sort((p, q) => p.to.y - q.to.y)
        .forEach((f) => f.y0 = (f.from.out += f.n * unit) - f.n * unit);
    return flows.sort((p, q) => p.from.y - q.from.y).map(({from, to, n, y0}) => {
      const [x0, x1, thick] = [side + (i - 1) * step + BAR, side + i * step, n * unit];
      const [middle, y1] = [(x0 + x1) / 2, (to.in += thick) - thick];
      const path = [
        'M', x0,    y0,  'C',    middle,     y0,     middle,     y1, x1,         y1,
        'v', thick, 'C', middle, y1 + thick, middle, y0 + thick, x0, y0 + thick, 'z'
      ];
      return svg(
          'path', {
            d: path.map((part) => typeof part === 'number' ? part.toFixed(1) : part).join(' '),
            fill: colourOf(timed ? from.id : to.id),
            'fill-opacity': 0.45,
          },
          svg('title', {},
              `${counted(n, 'node')} from ${shortened(from.label, 60)} to ${
                  shortened(to.label, 60)}`));
    });
  });

  /** @type {SVGElement[][]} */
  const [bars, labels] = [[], []];
  const labelRoom = new LabelRoom(width);
  placed.forEach((blocks, i) => {
    const [x, known, last] = [side + i * step, !timed && i === 0, i === placed.length - 1];
    for (const block of blocks) {
      const community = known ? null : communityOf(block.id);
      const tall = Math.max(block.size * unit, 1);
      const name = `${columns[i].name}: ${block.label}, ${counted(block.size, 'node')}`;
      bars.push(
          svg('rect', {
            x: x.toFixed(1),
            y: block.y.toFixed(1),
            width: BAR,
            height: tall.toFixed(1),
            fill: known ? '#56606e' : colourOf(block.id),
            ...(community && {role: 'button', click: () => select(community, null, true)}),
          },
              svg('title', {}, shortened(name, 120))));
      const outside = i === 0 || last;
      const text = shortened(block.label, outside ? Math.floor(side / 7) : 4);
      const y = block.y + tall / 2;
      if ((outside || !placed[i - 1].some((b) => b.id === block.id)) &&
          labelRoom.claim('0', x, y, 10)) {
        labels.push(textAt(
            text,
            i === 0  ? x - 6 :
                last ? x + BAR + 6 :
                       x + BAR / 2,
            y,
            {'text-anchor': i === 0 ? 'end' :
                 last               ? 'start' :
                                      'middle'}));
      }
    }
    const [at, y] = [x + BAR / 2, TOP + body + 8];
    const name = shortened(columns[i].name, 20);
    const lines = timed ? name.split(' ', 2).reverse() : [name];
    const repeats = (/** @type {number} */ line) =>
        line === 1 && i > 0 && columns[i - 1].name.startsWith(lines[1]);
    lines.forEach(
        (text, line) => !repeats(line) &&
            labelRoom.claim(text + '  ', at, timed ? y + 15 * line : 12, 11) &&
            labels.push(textAt(
                text, at, timed ? y + 15 * line : 12,
                {fill: '#56606e', 'font-size': timed ? 11 : 12})));
  });
  oneTabStop(bars.filter((bar) => bar.hasAttribute('role')));
  showPicture(id, width, TOP + body + (timed ? 34 : 0), [...bands, ...bars, ...labels]);
}

function drawFlows() {
  const {truth} = currentScale();
  byId('time-section').hidden = !data.time?.columns.length;
  byId('truth-section').hidden = !truth;
  if (data.time?.columns.length) {
    const {slices, columns} = data.time;
    drawFlow('time', columns);
    byId('time-caption').textContent =
        (columns.length < slices ?
             `${columns.length} of the ${grouped(slices)} slices, evenly spaced. ` :
             '') +
        'Each bar is a community in one slice. A band has the nodes that pass from one bar to the next.';
  }
  if (truth) {
    drawFlow('truth', truth.columns);
    byId('truth-caption').textContent =
        `A band has the nodes of a known group that are in one ` +
        `community. The picture has the ${
            counted(truth.nodes, 'node')} with both, each in its strongest.`;
  }
}
