// The map: all communities, or the members of one.

const MOST_MAPPED = 120;

/** @type {(p: Disc, q: Disc, more: Attributes) => SVGElement} */
const lineBetween = (p, q, more) =>
    svg('line',
        {x1: p.x.toFixed(1), y1: p.y.toFixed(1), x2: q.x.toFixed(1), y2: q.y.toFixed(1), ...more});

/** @type {(d: Disc, name: string, click: () => void, more: Attributes) => SVGElement} */
const discAt = (d, name, click, more) =>
    svg('circle', {
      cx: d.x.toFixed(1),
      cy: d.y.toFixed(1),
      r: d.r.toFixed(1),
      role: 'button',
      stroke: 'white',
      'stroke-width': 1.5,
      click,
      ...more,
    },
        svg('title', {}, name));

/** @type {(mapped: Community[]) => (Spring & {weight: number})[]} Each one's heaviest few. */
function linksBetween(mapped) {
  const found = new Map();
  mapped.forEach((c, a) => c.mapped.slice(0, mapped.length > 30 ? 2 : 4).forEach(([id, weight]) => {
    const b = ranks[state.scale].get(id) ?? a;
    const key = Math.min(a, b) * mapped.length + Math.max(a, b);
    const pull = Math.max((weight / c.mapped[0][1] || 1) ** 2, found.get(key)?.pull ?? 0.01);
    found.set(key, {a, b, weight, pull});
  }));
  return [...found.values()];
}

/** @type {(width: number, height: number) => [SVGElement[], SVGElement[], SVGElement[]]} */
function communitiesPicture(width, height) {
  const mapped = currentScale().communities.slice(0, MOST_MAPPED);
  const total = mapped.reduce((sum, c) => sum + c.size, 0);
  const links = linksBetween(mapped);
  const radii =
      mapped.map((c) => Math.max(Math.sqrt(0.17 * width * height * c.size / total / Math.PI), 3));
  const discs = layOut(radii, links, width, height);
  const widest = mapped.length > 30 ? 7 : 11;
  const room = new LabelRoom(width);
  const labels = mapped.flatMap((c, i) => {
    const {x, y, r} = discs[i];
    const size = Math.min(Math.max(0.55 * r, 10), 17);
    const name = shortened(c.label, 18);
    const leader = data.records[c.members[0]][0];
    const about = shortened(c.tags.length ? c.tags.slice(0, 2).join(', ') : leader, 26);
    const telling = i < 24 && (c.tags.length > 0 || !/^\d+$/.test(leader));
    const dark = DARK_COLOURS.includes(colourOf(c.id));
    const inDisc =
        name.length * size * 0.3 < r ? {stroke: 'none', fill: dark ? 'white' : INK} : null;
    return [
      r >= 7 && room.claim(name, x, y, size) &&
          textAt(name, x, y, {'font-size': size, 'font-weight': 'bold', ...inDisc}),
      telling && room.claim(about, x, y + r + 10, 12) && textAt(about, x, y + r + 10),
    ].flatMap((label) => label || []);
  });
  return [
    links.map(({a, b, weight}) => lineBetween(discs[a], discs[b], {
                stroke: '#66707f',
                'stroke-opacity': (0.3 + 0.25 * weight).toFixed(2),
                'stroke-width': Math.max(widest * weight, 0.8).toFixed(1),
              })),
    mapped.map(
        (c, i) => discAt(
            discs[i], `Community ${shortened(c.label, 60)}: ${counted(c.size, 'node')}`,
            () => select(c), {fill: colourOf(c.id)})),
    labels,
  ];
}

/**
 * @type {(c: Community, width: number, height: number) => [SVGElement[], SVGElement[],
 *     SVGElement[]]}
 */
function membersPicture(c, width, height) {
  const members = c.members.map((place) => data.records[place]);
  const ties = members.map(() => 0);
  c.links.forEach((end) => ++ties[end]);
  const springs = Array.from(
      {length: c.links.length / 2},
      (_, i) => ({a: c.links[2 * i], b: c.links[2 * i + 1], pull: 1}));
  const largest = Math.min(Math.sqrt(0.035 * width * height / members.length), 15);
  const most = Math.max(...ties, 1);
  const discs =
      layOut(ties.map((n) => largest * (0.4 + 0.6 * Math.sqrt(n / most))), springs, width, height);
  const room = new LabelRoom(width);
  const order = [...members.keys()].sort(
      (a, b) => +(members[b] === state.node) - +(members[a] === state.node));
  const labels = order.slice(0, 45).flatMap((i) => {
    const [name, x, y] = [shortened(members[i][0], 22), discs[i].x, discs[i].y + discs[i].r + 9];
    const weight = members[i] === state.node ? 'bold' : 'normal';
    return room.claim(name, x, y, 12) ? textAt(name, x, y, {'font-weight': weight}) : [];
  });
  const opacity = Math.min(Math.max(8 / Math.sqrt(springs.length), 0.07), 0.45).toFixed(2);
  return [
    springs.map(
        ({a, b}) =>
            lineBetween(discs[a], discs[b], {stroke: '#66707f', 'stroke-opacity': opacity})),
    members.map((node, i) => {
      const several = homesOf(node).length > 1;
      const doubtful = state.scale === data.chosen && (node[2] ?? 100) < 50;
      return discAt(
          discs[i], shortened(node[0], 200) + (several ? ' (in several communities)' : ''),
          () => select(c, node), {
            fill: doubtful ? 'white' : colourOf(c.id),
            stroke: several || node === state.node ? INK :
                doubtful                           ? colourOf(c.id) :
                                                     'white',
            'stroke-width': node === state.node ? 3.5 :
                several || doubtful             ? 2 :
                                                  1.2,
            'stroke-dasharray': several ? '3 2' : 'none',
          });
    }),
    labels,
  ];
}

function mapCaption() {
  const c = state.community;
  if (!c) {
    return (currentScale().count > MOST_MAPPED ? `The ${MOST_MAPPED} largest communities. ` : '') +
        'A disc’s area shows its members, and a line’s width the links between two communities; only ' +
        'each one’s strongest few are drawn. Below a disc are its core tags or its best-connected member. ' +
        'Click a disc to open it.';
  }
  const whose = c.members.length < c.size ?
      `The ${c.members.length} best connected of its ${grouped(c.size)} members` :
      'Its members';
  return `${whose}, and the links between them. A larger disc has more of those.` +
      (data.overlapping && state.scale === data.chosen ?
           ' A dashed ring marks a node that is in several communities.' :
           '') +
      (data.doubtful && state.scale === data.chosen ? ' A hollow disc has a confidence below 50%.' :
                                                      '');
}

/** @type {(keepCamera?: boolean) => void} */
function drawMap(keepCamera = false) {
  const map = byId('map');
  const [width, height, c] = [map.clientWidth, map.clientHeight, state.community];
  const hadFocus = map.contains(document.activeElement);
  const [lines, discs, labels] =
      c ? membersPicture(c, width, height) : communitiesPicture(width, height);
  oneTabStop(discs);
  showPicture(
      'map', width, height,
      [svg('g', {id: 'scene'}, ...[lines, discs, labels].map((parts) => svg('g', {}, ...parts)))]);
  Object.assign(camera, keepCamera ? {} : {x: 0, y: 0, zoom: 1}).pan(0, 0);
  if (hadFocus) {
    map.focus({preventScroll: true});
  }
  byId('map-title').replaceChildren(...(c ? ['Community ', isolated(c.label)] : ['Map']));
  byId('map-caption').textContent = mapCaption();
  byId('back').hidden = !c;
}
