// The sentences at the top, and the list of what the page left out.

function whatWasFound() {
  const {count, communities} = data.scales[data.chosen];
  const kinds =
      [data.directed && 'directed', data.weighted && 'weighted'].filter(Boolean).join(', ');
  const found = counted(count, 'community', 'communities');
  return [
    count > 1 && data.distinct === false &&
        'These communities are not distinct: their borders change from run to run, as where a ' +
            'continuum is cut into patches.',
    `This ${kinds} network has ${counted(data.nodes, 'node')} and ${counted(data.edges, 'edge')}` +
        `${data.time ? `, in ${counted(data.time.slices, 'slice')} of time` : ''}.`,
    data.method ? `The method ${data.method} found ${found}.` :
                  `The given file divides it into ${found}.`,
    count > 1 && `The largest has ${counted(communities[0].size, 'node')}.`,
    data.overlapping &&
        (data.time ?
             `${
                 counted(
                     data.overlapping, 'node changes',
                     'nodes change')} community. In the map and the ` +
                 'table, a community has every node that is ever in it.' :
             `${counted(data.overlapping, 'node is', 'nodes are')} in several communities.`),
    data.uncovered && `${counted(data.uncovered, 'node is', 'nodes are')} in none.`,
  ];
}

function howFarToTrust() {
  const {count, inside, byChance, truth} = data.scales[data.chosen];
  const {evidence, agreement, doubtful} = data;
  const links = data.weighted ? 'the links’ weight stays' : 'the links stay';
  const verdict = evidence === null ?
      '' :
      evidence >= 3 && data.distinct === false ?
      'The links are not random, but that does not make the borders real.' :
      evidence >= 10 ?
      'The evidence for them is strong: they describe the links far better than one community does.' :
      evidence >= 3 ?
      'The evidence for them is fair: they describe the links a little better than one community does.' :
      'The evidence for them is weak: they describe the links no better than one community does, and may be chance.';
  return [
    count > 1 ? verdict : data.method === 'auto' && 'The links show no more grouping than chance.',
    count > 1 && data.edges &&
        `${percent(inside)} of ${links} inside a ${data.overlapping ? 'node’s main ' : ''}` +
            `community, where chance would give ${percent(byChance)}.`,
    count > 1 && agreement !== null && `Independent runs agree to ${percent(agreement)}.`,
    doubtful &&
        `${
            counted(
                doubtful, 'node has',
                'nodes have')} a confidence below 50%, and could as well be elsewhere.`,
    truth &&
        `${
            data.time ? 'With each node in its usual community, the' :
                        'Their'} agreement with the ` +
            `known groups (${data.time ? 'whole-period AMI' : 'AMI'}) is ${
                truth.ami.toFixed(2)}, where 1 is a perfect match and 0 is chance.`,
  ];
}

function whatWasLeftOut() {
  const {count, communities} = currentScale();
  const cut = communities.filter((c) => c.members.length < c.size).length;
  const without = data.nodes - data.records.length;
  return [
    count > MOST_MAPPED &&
        `The map has the ${MOST_MAPPED} largest of the ${grouped(count)} communities.`,
    count > communities.length &&
        `The table and its CSV have the ${grouped(communities.length)} largest.`,
    cut &&
        `In ${
            counted(cut, 'community', 'communities')}, only the best-connected members are drawn.`,
    without &&
        (data.index ? `For ${counted(without, 'node')}, a search shows only the community.` :
                      `${counted(without, 'node')} cannot be searched for.`),
    data.scalesLeftOut &&
        `${counted(data.scalesLeftOut, 'finer scale is', 'finer scales are')} not shown.`,
  ];
}

function drawIntro() {
  document.title = `Communities of ${data.title}`;
  byId('title').replaceChildren('Communities of ', isolated(shortened(data.title, 120)));
  byId('summary').replaceChildren(...[whatWasFound(), howFarToTrust()].map(
      (sentences) => html('p', {}, sentences.filter(Boolean).join(' '))));
}

function drawFooter() {
  /** @type {(title: string, lines: unknown[]) => HTMLElement[]} */
  const part = (title, lines) => lines.some(Boolean) ?
      [
        html('h3', {}, title),
        html('ul', {}, ...lines.filter(Boolean).map((line) => html('li', {}, String(line))))
      ] :
      [];
  byId('left-out')
      .replaceChildren(
          ...part('Left out, to keep this page small', whatWasLeftOut()),
          ...part('Notes', data.notes));
}
