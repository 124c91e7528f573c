// The panel about the node or community that is selected.

/** @type {(id: number, scale?: number) => HTMLElement} */
function communityLink(id, scale = state.scale) {
  const c = communityOf(id, scale);
  if (!c) {
    const {labels} = data.scales[scale];
    const label = Array.isArray(labels) ? labels[id] : String(id);
    return html(
        'div', {}, dotOf(null),
        ...(labels ? ['community ', isolated(label)] : ['a small community']));
  }
  const click = () => {
    showScale(scale);
    select(c);
  };
  return linkTo(
      click, dotOf(id, scale), 'community ', isolated(c.label),
      ...(c.tags.length ? [': ', isolated(c.tags[0])] : []));
}

/**
 * @type {(title: string, rows: [Node, string][]) => HTMLElement[]} Nothing, if there are no rows.
 */
const listOf = (title, rows) => rows.length === 0 ? [] : [
  html('h3', {}, title),
  html('ul', {}, ...rows.map(([item,
                               note]) => html('li', {}, item, html('span', {}, isolated(note))))),
];

/** @type {(title: string, near: Near[], scale?: number) => HTMLElement[]} */
const nearList = (title, near, scale) => listOf(
    title,
    near.map(
        ([id, share]) => [communityLink(id, scale), share < 5 ? '<1%' : percent(share / 1000)]));

/** @type {(node: NodeRecord) => HTMLElement[]} */
function aboutNode(node) {
  const [name, links, confidence, , near, stays] = node;
  const homes = homesOf(node);
  const facts = links === null ?
      'The page has room only for this node’s community.' :
      counted(links, 'link') + (confidence === null ? '.' : `. Its confidence is ${confidence}%.`);
  return [
    html('h2', {}, isolated(name)),
    html('p', {}, facts, homes.length ? '' : ' It is in no community.'),
    ...listOf(homes.length > 1 ? 'It is in several communities' : 'It is in', homes.map((id) => {
      const size = communityOf(id)?.size;
      return [communityLink(id), size ? counted(size, 'node') : ''];
    })),
    ...nearList(
        `Its links go to${state.scale === data.chosen ? '' : ', at the chosen scale'}`, near,
        data.chosen),
    ...listOf(
        'Through time', (stays ?? []).map(([slice, id]) => [communityLink(id), `from ${slice}`])),
  ];
}

/** @type {(c: Community) => HTMLElement[]} */
function aboutCommunity(c) {
  const MOST_NAMED = 300;
  const drawn = c.members.map((place) => data.records[place]);
  const members = [
    ...new Set([...drawn, ...data.records.filter((node) => homesOf(node).includes(c.id))])
  ].slice(0, MOST_NAMED);
  return [
    html('h2', {}, dotOf(c.id), 'Community ', isolated(c.label)),
    html(
        'p', {}, `${counted(c.size, 'node')}. `,
        c.inside === null ? 'It has no links.' : `${percent(c.inside)} of its links stay inside.`,
        c.confidence === null ? '' : ` The mean confidence is ${percent(c.confidence)}.`),
    ...listOf('Core tags', c.tags.map((tag) => [isolated(tag), ''])),
    ...nearList('Its other links go to', c.near),
    ...listOf(
        members.length < c.size ? `${members.length} of its members` : 'Members',
        members.map(
            (node) =>
                [linkTo(() => select(c, node), isolated(shortened(node[0], 200))),
                 homesOf(node).length > 1                            ? 'in several' :
                     state.scale === data.chosen && node[2] !== null ? `${node[2]}% sure` :
                                                                       '',
  ])),
  ];
}

function aboutScale() {
  const {count, communities} = currentScale();
  return [
    html('h2', {}, counted(count, 'community', 'communities')),
    html('p', {}, 'Click one to see its members, or search for a node by name.'),
    ...listOf(
        'The largest',
        communities.slice(0, 12).map((c) => [communityLink(c.id), counted(c.size, 'node')])),
  ];
}

function drawDetails() {
  const panel = byId('details');
  const hadFocus = panel.contains(document.activeElement);
  panel.replaceChildren(
      ...(state.node          ? aboutNode(state.node) :
              state.community ? aboutCommunity(state.community) :
                                aboutScale()));
  panel.scrollTop = 0;
  oneTabStop([...panel.querySelectorAll('button')]);
  if (hadFocus) {
    panel.querySelector('button')?.focus({preventScroll: true});
  }
}
