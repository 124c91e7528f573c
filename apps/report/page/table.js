// The table of communities, and its CSV.

/**
 * @typedef {{title: string, key: string, value: (c: Community) => ?(number|string),
 *     shown?: (value: any) => string}} Field A field with `shown` is a number.
 */

/** @type {(c: Community) => string[]} */
const leadersOf = (c) => c.members.slice(0, 3).map((place) => data.records[place][0]);

/** @type {Field[]} */
const FIELDS = [
  {title: 'Community', key: 'community', value: (c) => c.label},
  {title: 'Size', key: 'size', value: (c) => c.size, shown: grouped},
  {title: 'Links inside', key: 'inside', value: (c) => c.inside, shown: percent},
  {title: 'Confidence', key: 'confidence', value: (c) => c.confidence, shown: percent},
  {title: 'Best connected', key: 'best_connected', value: (c) => leadersOf(c).join(', ')},
  {title: 'Core tags', key: 'core_tags', value: (c) => c.tags.join(', ')},
];

const sorting = {
  field: FIELDS[1],
  rising: false
};

/** Those that have a value at this scale. */
const shownFields = () => FIELDS.filter(
    (field, i) => i < 3 || currentScale().communities.some((c) => (field.value(c) ?? '') !== ''));

function sortedCommunities() {
  const {field, rising} = sorting;
  const byText = new Intl.Collator('en', {numeric: true}).compare;
  return [...currentScale().communities].sort((a, b) => {
    const [x, y] = [field.value(a), field.value(b)];
    return (rising ? 1 : -1) * (field.shown ? Number(x) - Number(y) : byText(String(x), String(y)));
  });
}

/** @type {(field: Field, place: number) => HTMLElement} */
function headingOf(field, place) {
  const click = () => {
    sorting.rising = sorting.field === field ? !sorting.rising : !field.shown;
    sorting.field = field;
    drawTable();
    byId('communities').querySelectorAll('button')[place].focus();
  };
  return html(
      'th', {
        scope: 'col',
        class: field.shown ? 'narrow number' :
            place === 0    ? 'narrow' :
                             '',
        click,
        ...(sorting.field === field && {'aria-sort': sorting.rising ? 'ascending' : 'descending'}),
      },
      html('button', {type: 'button'}, field.title));
}

/** @type {(field: Field, c: Community) => HTMLElement} */
function cellOf(field, c) {
  if (field.shown) {
    return html('td', {class: 'number'}, field.shown(field.value(c)));
  }
  const texts = field.key === 'community' ? [c.label] :
      field.key === 'core_tags'           ? c.tags :
                                            leadersOf(c);
  return html(
      'td', {}, field.key === 'community' ? dotOf(c.id) : '',
      ...texts.flatMap((text, i) => [i ? ', ' : '', isolated(shortened(text, 200))]));
}

function drawTable() {
  const fields = shownFields();
  const rows = sortedCommunities().map(
      (c) => html(
          'tr', {'data-id': c.id, click: () => select(c, null, true)},
          ...fields.map((field) => cellOf(field, c))));
  oneTabStop(rows);
  byId('communities')
      .replaceChildren(
          html('thead', {}, html('tr', {}, ...fields.map(headingOf))), html('tbody', {}, ...rows));
  markRow();
}

function markRow() {
  byId('communities').querySelector('[aria-current]')?.removeAttribute('aria-current');
  byId('communities')
      .querySelector(`[data-id="${state.community?.id}"]`)
      ?.setAttribute('aria-current', 'true');
}

/**
 * @type {(value: ?(number|string)) => string} An apostrophe keeps a spreadsheet from running it.
 */
function csvCell(value) {
  const text = String(value ?? '');
  const bare = text.replace(/^'+/, '');
  const guarded = /^[=+\-@\t\r]/.test(bare) && !/^-\d+$/.test(bare) ? '\'' + text : text;
  return /[",;\t\r\n]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function saveTable() {
  const fields = shownFields();
  const rows = sortedCommunities().map((c) => fields.map((field) => csvCell(field.value(c))));
  const lines = [fields.map((field) => field.key), ...rows].map((cells) => cells.join(',') + '\n');
  download('communities.csv', 'text/csv;charset=utf-8', lines.join(''));
}
