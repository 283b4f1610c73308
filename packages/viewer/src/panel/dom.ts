type Child = Node | string;

/** Text among the children stays text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "style">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/** Keeps the choice, if it is still on offer. */
export function offer(select: HTMLSelectElement, choices: readonly string[], fallback = choices[0]): void {
  const wanted = choices.includes(select.value) ? select.value : fallback;
  if (Array.from(select.options, ({ value }) => value).join() !== choices.join())
    select.replaceChildren(...choices.map((choice) => new Option(choice, choice)));
  select.value = wanted;
  select.hidden = choices.length === 0;
}

export function numberText(value: number, digits = 4): string {
  const short = Number(value.toPrecision(digits));
  const isFar = short !== 0 && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e6);
  return (isFar ? short.toExponential() : `${short}`).replace("e+", "e").replaceAll("-", "−");
}
