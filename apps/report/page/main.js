// What happens when the reader chooses something, and the start.

/** @type {(community: ?Community, node?: ?NodeRecord, scroll?: boolean) => void} */
function select(community, node = null, scroll = false) {
  const same = community === state.community;
  Object.assign(state, {community, node});
  drawMap(same && community !== null);
  drawDetails();
  markRow();
  if (scroll) {
    byId('map').scrollIntoView({block: 'nearest'});
  }
}

function drawScale() {
  const name = counted(currentScale().count, 'community', 'communities') +
      (state.scale === data.chosen ? ' (chosen)' : '');
  byId('scale').value = String(state.scale);
  byId('scale').setAttribute('aria-valuetext', byId('scale-name').textContent = name);
  drawTable();
  drawFlows();
  drawFooter();
}

/** @type {(scale: number) => void} */
function showScale(scale) {
  if (scale !== state.scale) {
    state.scale = scale;
    drawScale();
  }
}

function start() {
  byId('scales').hidden = data.scales.length < 2;
  byId('scale').max = String(data.scales.length - 1);
  byId('scale').addEventListener('input', () => {
    showScale(Number(byId('scale').value));
    const node = state.node?.[1] === null ? null : state.node;
    select(node && communityOf(homesOf(node)[0]), node);
  });
  byId('save-csv').addEventListener('click', saveTable);
  for (const [button, picture] of [['svg', 'map'], ['time', 'time'], ['truth', 'truth']]) {
    byId(`save-${button}`).addEventListener('click', () => savePicture(picture));
  }
  watchMap();
  watchSearch();
  drawIntro();
  drawScale();
  select(null);
  let width = document.body.clientWidth;
  new ResizeObserver(() => {
    if (width !== (width = document.body.clientWidth)) {
      requestAnimationFrame(() => [drawMap(), drawFlows()]);
    }
  }).observe(document.body);
}

start();
