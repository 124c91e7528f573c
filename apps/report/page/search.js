// Finds nodes by name: among the records, and in the index of all nodes if there is one.

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_';

/** @type {?{names: string[], keys: string[]}} */
let searchable = null;

/** The records' names and then the index's, unpacked at the first search. See report/nodes.cpp. */
function allNames() {
  if (!searchable) {
    const names = data.records.map((node) => node[0]);
    let name = '';
    for (const entry of data.index?.names.split('|').slice(0, -1) ?? []) {
      names.push(name = name.slice(0, DIGITS.indexOf(entry[0])) + entry.slice(1));
    }
    searchable = {names, keys: names.map((text) => text.toLowerCase())};
  }
  return searchable;
}

/** @type {(place: number) => NodeRecord} */
function nodeAt(place) {
  if (place < data.records.length || !data.index) {
    return data.records[place];
  }
  const {homes, width} = data.index;
  const at = (place - data.records.length) * width;
  const home = [...homes.slice(at, at + width)].reduceRight(
                   (sum, digit) => sum * DIGITS.length + DIGITS.indexOf(digit), 0) -
      1;
  const memberships =
      data.scales.map((_, scale) => scale === data.chosen && home >= 0 ? [home] : []);
  return [allNames().names[place], null, null, memberships, []];
}

/** @type {(text: string) => NodeRecord[]} Equal names first, then those that start with it. */
function nodesLike(text) {
  const MOST = 8;
  const {names, keys} = allNames();
  const key = text.trim().toLowerCase();
  /** @type {((place: number) => boolean)[]} */
  const tests = [
    (i) => names[i] === text,
    (i) => keys[i] === key || (keys[i].endsWith('…') && key.startsWith(keys[i].slice(0, -1))),
    (i) => keys[i].startsWith(key),
    (i) => keys[i].includes(key),
  ];
  const found = new Map();
  for (const test of text === '' ? [] : tests) {
    for (let i = 0; i < names.length && found.size < MOST; ++i) {
      if (test(i) && !found.has(names[i])) {
        found.set(names[i], nodeAt(i));
      }
    }
  }
  return [...found.values()];
}

/** @type {(node: NodeRecord) => void} */
function showNode(node) {
  showScale(node[1] === null ? data.chosen : state.scale);
  select(communityOf(homesOf(node)[0]), node);
}

function watchSearch() {
  const [box, list] = [byId('search'), byId('matches')];
  /** @type {(node: NodeRecord) => void} */
  const pick = (node) => {
    showNode(node);
    box.focus();
    list.hidden = true;
  };
  box.addEventListener('input', () => {
    const found = nodesLike(box.value);
    const choices =
        found.map((node) => linkTo(() => pick(node), isolated(shortened(node[0], 200))));
    const exact =
        found.length === 1 || found[0]?.[0].toLowerCase() === box.value.trim().toLowerCase();
    oneTabStop(choices);
    list.replaceChildren(...choices);
    list.hidden = found.length < 2;
    if (exact) {
      showNode(found[0]);
    } else if (found.length === 0 && box.value !== '') {
      const partial = !data.index && data.records.length < data.nodes;
      byId('details').replaceChildren(html(
          'p', {}, partial ? 'No node on this page' : 'No node', ' is called ',
          isolated(shortened(box.value, 200)),
          partial ? '. The page had no room for every name.' : '.'));
    } else {
      drawDetails();
    }
  });
  box.addEventListener('keydown', (event) => {
    const [first] = event.key === 'Enter' ? nodesLike(box.value) : [];
    if (first) {
      pick(first);
    } else if (event.key === 'ArrowDown' && !list.hidden) {
      list.querySelector('button')?.focus();
      event.preventDefault();
    }
  });
  for (const kind of ['click', 'focusin']) {
    addEventListener(kind, (event) => {
      list.hidden ||= !list.parentElement?.contains(/** @type {Node} */ (event.target));
    });
  }
}
