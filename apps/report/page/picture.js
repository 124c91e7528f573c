// What the pictures share: text, panning and zooming, and saving.

const FONT = 'Helvetica, Arial, sans-serif';

/** @type {(text: string, x: number, y: number, more?: Attributes) => SVGElement} With a halo. */
const textAt = (text, x, y, more = {}) =>
    svg('text', {
      x: x.toFixed(1),
      y: y.toFixed(1),
      dy: '0.35em',
      'text-anchor': 'middle',
      'font-size': 12,
      fill: INK,
      stroke: 'white',
      'stroke-width': 3,
      'stroke-linejoin': 'round',
      'paint-order': 'stroke',
      'pointer-events': 'none',
      ...more,
    },
        text);

/** Keeps labels from covering each other. */
class LabelRoom {
  /** @param {number} width */
  constructor(width) {
    this.width = width;
    /** @type {{x: number, y: number, half: number}[]} */
    this.taken = [];
  }

  /** @type {(text: string, x: number, y: number, size: number) => boolean} */
  claim(text, x, y, size) {
    const half = 0.29 * size * text.length + 2;
    const free = x >= half && x + half <= this.width &&
        this.taken.every(
            (other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > size);
    if (free) {
      this.taken.push({x, y, half});
    }
    return free;
  }
}

/** The part of the map that is in sight. */
const camera = {
  x: 0,
  y: 0,
  zoom: 1,

  /** @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    this.x += dx;
    this.y += dy;
    byId('scene')?.setAttribute('transform', `translate(${this.x} ${this.y}) scale(${this.zoom})`);
  },

  /** @type {(factor: number, x?: number, y?: number) => void} The point stays where it is. */
  zoomBy(factor, x = byId('map').clientWidth / 2, y = byId('map').clientHeight / 2) {
    const change = Math.min(Math.max(this.zoom * factor, 0.5), 30) / this.zoom;
    this.zoom *= change;
    this.pan((x - this.x) * (1 - change), (y - this.y) * (1 - change));
  },
};

function watchMap() {
  const SLOP = 4;  // in pixels: a shorter drag is a click
  const map = byId('map');
  let dragged = 0;
  /** @type {?{x: number, y: number}} */
  let last = null;
  map.addEventListener('pointerdown', (event) => {
    last = {x: event.clientX, y: event.clientY};
    dragged = 0;
  });
  addEventListener('pointermove', (event) => {
    if (last) {
      dragged += Math.hypot(event.clientX - last.x, event.clientY - last.y);
      camera.pan(event.clientX - last.x, event.clientY - last.y);
      last = {x: event.clientX, y: event.clientY};
    }
  });
  for (const end of ['pointerup', 'pointercancel']) {
    addEventListener(end, () => last = null);
  }
  map.addEventListener(
      'click', (event) => event.isTrusted && dragged > SLOP && event.stopPropagation(), true);
  map.addEventListener('wheel', (event) => {
    const box = map.getBoundingClientRect();
    camera.zoomBy(
        event.deltaY < 0 ? 1.15 : 1 / 1.15, event.clientX - box.left, event.clientY - box.top);
    event.preventDefault();
  }, {passive: false});
  /** @type {Record<string, () => void>} */
  const keys = {
    'ArrowLeft': () => camera.pan(40, 0),
    'ArrowRight': () => camera.pan(-40, 0),
    'ArrowUp': () => camera.pan(0, 40),
    'ArrowDown': () => camera.pan(0, -40),
    '+': () => camera.zoomBy(1.4),
    '-': () => camera.zoomBy(1 / 1.4),
    'Escape': () => select(null),
  };
  map.addEventListener('keydown', (event) => {
    if (event.key in keys) {
      keys[event.key]();
      event.preventDefault();
    }
  });
  byId('zoom-in').addEventListener('click', keys['+']);
  byId('zoom-out').addEventListener('click', keys['-']);
  byId('back').addEventListener('click', keys['Escape']);
}

/** @type {(id: string, width: number, height: number, parts: SVGElement[]) => void} */
function showPicture(id, width, height, parts) {
  filled(byId(id), {width, height, 'font-family': FONT}, []).replaceChildren(...parts);
}

/** @type {(id: string) => void} All styles are attributes, so the element stands alone. */
function savePicture(id) {
  download(`${id}.svg`, 'image/svg+xml', new XMLSerializer().serializeToString(byId(id)));
}
