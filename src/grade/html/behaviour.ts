// What the pages do in the browser. Each function is copied into its page as text, so it stands alone.

export function sortAndFilter(): void {
  const table = document.querySelector<HTMLTableElement>("#class")!;
  const search = document.querySelector<HTMLInputElement>("#search")!;
  const show = document.querySelector<HTMLSelectElement>("#show")!;
  const body = table.tBodies[0]!;
  const rows = [...body.rows];
  const heads = [...table.tHead!.rows[0]!.cells];
  const fold = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

  const filter = (): void => {
    for (const row of rows) {
      const isKind = show.value === "" || row.dataset.kinds!.split(" ").includes(show.value);
      row.hidden = !isKind || !fold(row.textContent).includes(fold(search.value.trim()));
    }
    document.querySelector("#shown")!.textContent =
      `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
  };
  search.addEventListener("input", filter);
  show.addEventListener("change", filter);
  filter();

  const collator = new Intl.Collator(undefined, { numeric: true });
  heads.forEach((head, column) => {
    head.querySelector("button")!.addEventListener("click", () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of heads) other.ariaSort = null;
      head.ariaSort = sign > 0 ? "ascending" : "descending";
      const value = (row: HTMLTableRowElement): string => row.cells[column]!.textContent.trim();
      const isNumber = head.classList.contains("number");
      rows.sort(
        (a, b) => sign * (isNumber ? Number(value(a)) - Number(value(b)) : collator.compare(value(a), value(b))),
      );
      body.append(...rows);
    });
  });
}

export function stepThrough(): void {
  for (const trace of document.querySelectorAll<HTMLElement>(".trace")) {
    const list = trace.querySelector<HTMLElement>(".steps")!;
    const steps = [...list.querySelectorAll("li")];
    const [first, back, next, fault] = trace.querySelectorAll("button");
    const faultAt = Number(trace.dataset.fault);
    let current = 0;

    const go = (index: number): void => {
      steps[current]!.ariaCurrent = null;
      current = Math.max(0, Math.min(steps.length - 1, index));
      const step = steps[current]!;
      step.ariaCurrent = "step";
      list.scrollTop = step.offsetTop - list.clientHeight / 2;
      trace
        .querySelectorAll<HTMLElement>(".drawing")
        .forEach((drawing, i) => (drawing.hidden = String(i) !== step.dataset.drawing));
      const line = document.getElementById(step.dataset.line ?? "");
      const copy = line ? [...line.children].map((part) => part.cloneNode(true)) : [];
      trace.querySelector(".stage .row")!.replaceChildren(...copy);
      trace.querySelector(".state")!.textContent = `Step ${current + 1} of ${steps.length}: ${step.textContent.trim()}`;
      trace.querySelector(".machine")!.textContent = step.dataset.machine!;
      first!.ariaDisabled = back!.ariaDisabled = String(current === 0);
      next!.ariaDisabled = String(current === steps.length - 1);
    };

    first!.addEventListener("click", () => go(0));
    back!.addEventListener("click", () => go(current - 1));
    next!.addEventListener("click", () => go(current + 1));
    fault!.addEventListener("click", () => go(faultAt));
    steps.forEach((step, i) => step.addEventListener("click", () => go(i)));
    trace.addEventListener("keydown", (event) => {
      const targets: Record<string, number> = {
        ArrowLeft: current - 1,
        ArrowUp: current - 1,
        ArrowRight: current + 1,
        ArrowDown: current + 1,
        Home: 0,
        End: steps.length,
      };
      const target = targets[event.key];
      if (target === undefined || event.altKey) return;
      event.preventDefault();
      go(target);
    });
    go(0);
  }
}
