// The data, what is selected, and the helpers that all parts share. Users' text only ever becomes
// text nodes and attribute values.
'use strict';

/**
 * @typedef {[number, number]} Near A community, and a share of the links in thousandths.
 * @typedef {{id: number, label: string, size: number, inside: ?number,
 *     confidence: ?number, tags: string[], near: Near[], mapped: [number, number][], members:
 * number[], links: number[]}} Community
 * @typedef {{id: ?number, label: string, size: number}} Block
 * @typedef {{name: string, blocks: Block[], flows: [number, number, number][]}} Column
 * @typedef {{count: number, labels: boolean|string[], inside: number, byChance: number,
 *     truth: ?{ami: number, nodes: number, columns: Column[]}, communities: Community[]}} Scale
 * @typedef {[string, ?number, ?number, (number|number[])[], Near[], [string, number][]?]}
 * NodeRecord Name, links, confidence in percent, communities at each scale, near ones, and stays in
 * time.
 * @typedef {{title: string, method: string, notes: string[], nodes: number, edges: number,
 *     directed: boolean, weighted: boolean, evidence: ?number, agreement: ?number,
 *     distinct: ?boolean,
 *     doubtful: ?number, overlapping: number, uncovered: number, chosen: number,
 *     scalesLeftOut: number, time: ?{slices: number, columns: Column[]}, scales: Scale[],
 *     records: NodeRecord[], index: ?{width: number, homes: string, names: string}}} Data
 */

/** @type {(id: string) => HTMLInputElement} */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId('data').textContent || '');

/** @type {{scale: number, community: ?Community, node: ?NodeRecord}} */
const state = {
  scale: data.chosen,
  community: null,
  node: null
};

// Okabe and Ito's colours, and seven of Tol's. A label always says the same as a colour.
const COLOURS = [
  '#56B4E9', '#E69F00', '#009E73', '#CC79A7', '#F0E442', '#0072B2', '#D55E00', '#999933', '#AA4499',
  '#44AA99', '#882255', '#DDCC77', '#332288', '#CC6677'
];
const DARK_COLOURS = ['#0072B2', '#AA4499', '#882255', '#332288'];
const GREY = '#b9c0c9';
const INK = '#1c2430';

const ranks = data.scales.map((s) => new Map(s.communities.map((c, rank) => [c.id, rank])));

const currentScale = () => data.scales[state.scale];

/** @type {(id: ?number, scale?: number) => ?Community} */
function communityOf(id, scale = state.scale) {
  return data.scales[scale].communities[ranks[scale].get(id ?? -1) ?? -1] ?? null;
}

/** @type {(id: ?number, scale?: number) => string} */
function colourOf(id, scale = state.scale) {
  const rank = ranks[scale].get(id ?? -1);
  return rank === undefined ? GREY : COLOURS[rank % COLOURS.length];
}

/** @type {(node: NodeRecord, scale?: number) => number[]} The strongest first. */
const homesOf = (node, scale = state.scale) => [node[3][scale] ?? []].flat();

/** @type {(n: number) => string} */
const grouped = (n) => String(Math.round(n)).replace(/\B(?=(\d{3})+$)/g, ',');

/** @type {(n: number, one: string, many?: string) => string} */
const counted = (n, one, many = one + 's') => `${grouped(n)} ${n === 1 ? one : many}`;

/** @type {(share: ?number) => string} */
const percent = (share) => share === null ? '–' : `${Math.round(100 * share)}%`;

/** @type {(text: string, most: number) => string} Without what an SVG file cannot hold. */
function shortened(text, most) {
  const letters = [...text.slice(0, 2 * most + 2)];
  const kept = letters.length > most ? letters.slice(0, most - 1).join('') + '…' : text;
  return kept.replace(/[\u0000-\u001f\ufffe\uffff]/g, ' ');
}

/** @typedef {Record<string, string|number|((event: any) => void)>} Attributes */

/** @type {<T extends Element>(e: T, attributes: Attributes, children: (Node|string)[]) => T} */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else {
      element.setAttribute(name, String(value));
    }
  }
  element.append(...children);
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: (Node|string)[]) => HTMLElement} */
const html = (tag, attributes = {}, ...children) =>
    filled(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: (Node|string)[]) => SVGElement} */
const svg = (tag, attributes = {}, ...children) =>
    filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/**
 * @type {(text: string) => HTMLElement} Text that runs right to left then leaves the rest alone.
 */
const isolated = (text) => html('bdi', {}, text);

/** @type {(id: ?number, scale?: number) => HTMLElement} */
const dotOf = (id, scale) =>
    html('span', {class: 'dot', style: `background:${colourOf(id, scale)}`});

/** @type {(click: () => void, ...content: (Node|string)[]) => HTMLElement} */
const linkTo = (click, ...content) =>
    html('button', {class: 'link', type: 'button', click}, ...content);

/**
 * Makes the items one stop for the Tab key. The arrow keys move between them, and Enter or the
 * space bar clicks one.
 * @type {(items: Element[]) => void}
 */
function oneTabStop(items) {
  /** @type {Record<string, number>} */
  const steps = {ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1};
  items.forEach(
      (item, place) => filled(
          item, {
            tabindex: place === 0 ? 0 : -1,
            keydown: (event) => {
              const next = /** @type {?HTMLElement} */ (items[place + steps[event.key]]);
              if (next) {
                next.focus();
              } else if (event.key === 'Enter' || event.key === ' ') {
                item.dispatchEvent(new MouseEvent('click', {bubbles: true}));
              } else {
                return;
              }
              event.preventDefault();
              event.stopPropagation();
            },
          },
          []));
}

/** @type {(name: string, type: string, text: string) => void} */
function download(name, type, text) {
  const url = URL.createObjectURL(new Blob([text], {type}));
  html('a', {href: url, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
