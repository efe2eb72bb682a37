// The two usual ways to call a filter on one record at a time. V8 treats them very differently.

function count(records, keep, config) {
  let kept = 0;
  for (let i = 0; i < records.length; i++) if (keep(records[i], config)) kept++;
  return kept;
}

let copies = 0;

export const CALLS = {
  /** Each filter has a loop of its own, into which V8 can inline it. Equal texts would share their type feedback. */
  own: { title: "each filter in a loop of its own", loop: () => new Function(`return ${count} // ${copies++}`)() },
  /** All filters go through one call site, as in a service with many of them. */
  shared: { title: "all filters through one call site", loop: () => count },
};
