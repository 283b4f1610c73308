import { referenceCell } from "../../cells/reference-cell.ts";
import { sortedSet } from "../../index-sets.ts";
import type { Scanner } from "../scanner.ts";
import { quote } from "../text.ts";
import { sideOf } from "./cell-kinds.ts";
import { type Block, fieldsOf, forEachLine, readNumbers, unquoted } from "./deck.ts";
import type { Kind, Scope } from "./scope.ts";

/** Reads the sets and the surfaces of a scope, whose mesh has been read. */
export class SetReader {
  /** `instances` are by their names in capitals. `spend` is told of all members that names and ranges stand for. */
  constructor(
    private readonly scope: Scope,
    private readonly instances: ReadonlyMap<string, Scope>,
    private readonly spend: (members: number, place: Pick<Block, "error">) => void,
  ) {}

  read(blocks: readonly Block[]): void {
    const all = (keyword: string) => blocks.filter((block) => block.keyword === keyword);
    for (const block of all("ELSET")) this.readSet(block, "element", nameOf(block, "ELSET"));
    for (const block of all("NSET")) this.readSet(block, "node", nameOf(block, "NSET"));
    for (const block of all("SURFACE")) this.readSurface(block, nameOf(block, "NAME"));
  }

  private readSet(block: Block, kind: "node" | "element", name: string): void {
    const { builder } = this.scope.assembly;
    const instance = block.parameters.get("INSTANCE");
    const source = instance ? this.instances.get(instance.toUpperCase()) : this.scope;
    if (!source) throw block.error(`there is no instance ${quote(instance ?? "")}.`);
    const members = this.scope.define(kind, name);
    const elements = kind === "node" && block.parameters.get("ELSET");
    for (const cell of elements ? this.lookUp(block, source, "element", elements) : [])
      append(members, builder.nodesOf(cell));
    forEachLine(block, (scanner) => {
      if (block.parameters.has("GENERATE")) return this.generate(scanner, source, kind, members);
      for (const entry of fieldsOf(scanner.restOfLine()).map(unquoted))
        if (entry) append(members, this.lookUp(scanner, source, kind, entry));
    });
  }

  /** Numbers in the range that nothing has are skipped. */
  private generate(scanner: Scanner, source: Scope, kind: "node" | "element", members: number[]): void {
    const range = [0, 0, 0];
    const count = readNumbers(scanner, "integer", "the first, the last or the step of a range", range);
    const [first, last, step] = [range[0], count > 1 ? range[1] : range[0], range[2] || 1];
    if (count > 3 || step < 0 || last < first)
      throw scanner.error("GENERATE takes a first and a last number, and a step.");
    const index = source.indices[kind];
    const end = Math.min(last, index.highest);
    this.spend(Math.min(index.tags.size, Math.max(0, (end - first) / step)), scanner);
    if ((end - first) / step < index.tags.size) {
      for (let tag = first; tag <= end; tag += step) if (index.get(tag) >= 0) members.push(index.get(tag));
    } else
      for (const tag of index.tags.all)
        if (tag >= first && tag <= end && (tag - first) % step === 0) members.push(index.get(tag));
  }

  /** What a number or the name of a set stands for. Either may have an instance and a point before it. */
  private lookUp(
    place: Pick<Block, "error">,
    source: Scope,
    kind: Kind,
    entry: string,
  ): ArrayLike<number> & Iterable<number> {
    const within = (scope: Scope | undefined, word: string) => {
      if (!/^\+?\d+$/.test(word) || kind === "surface") return scope?.find(kind, word);
      const index = scope?.indices[kind].get(Number(word)) ?? -1;
      return index < 0 ? undefined : [index];
    };
    const point = entry.indexOf(".");
    const found =
      within(source, entry) ??
      (point > 0 ? within(this.instances.get(entry.slice(0, point).toUpperCase()), entry.slice(point + 1)) : undefined);
    if (!found)
      throw place.error(`the file defines no ${kind}${kind === "surface" ? "" : ` or ${kind} set`} ${quote(entry)}.`);
    if (found.length > 1) this.spend(found.length, place);
    return found.length > 1 ? sortedSet(found) : found;
  }

  /** One that is given by an equation has no cells, and is passed over. */
  private readSurface(block: Block, name: string): void {
    const { scope } = this;
    const type = (block.parameters.get("TYPE") ?? "ELEMENT").toUpperCase();
    const combine = block.parameters.get("COMBINE")?.toUpperCase();
    if ((combine ?? "UNION") !== "UNION") throw block.error(`COMBINE=${combine} is not supported.`);
    if (type !== "ELEMENT" && type !== "NODE") return;
    const members = scope.define(type === "NODE" ? "node" : "surface", name);
    const unlabelled: number[] = [];
    forEachLine(block, (scanner) => {
      const fields = fieldsOf(scanner.restOfLine()).map(unquoted);
      if (combine)
        for (const entry of fields.filter(Boolean)) append(members, this.lookUp(scanner, scope, "surface", entry));
      if (combine || !fields[0]) return;
      const found = this.lookUp(scanner, scope, type === "NODE" ? "node" : "element", fields[0]);
      if (type === "NODE" || !fields[1]) return append(type === "NODE" ? members : unlabelled, found);
      for (const cell of Array.from(found)) {
        const side = sideOf(scope.assembly.kinds[cell], fields[1].toUpperCase());
        if (side === undefined)
          throw scanner.error(`element ${scope.assembly.cellLabels[cell]} has no face ${quote(fields[1])}.`);
        members.push(this.faceOf(cell, side, fields[1].toUpperCase()));
      }
    });
    append(members, this.freeFaces(sortedSet(unlabelled)));
  }

  /** Shells and lines stand for themselves, and others for the faces that no two of them share. */
  private freeFaces(cells: Int32Array): number[] {
    const { builder, kinds } = this.scope.assembly;
    const once = new Map<string, [cell: number, side: number]>();
    for (const cell of cells) {
      const { sides, dimension } = referenceCell(kinds[cell].type);
      if (kinds[cell].isSheet || dimension < 2) once.set(`cell ${cell}`, [cell, -1]);
      else
        sides.forEach(({ nodes }, side) => {
          const key = Int32Array.from(nodes, (a) => builder.nodesOf(cell)[a])
            .sort()
            .join();
          if (!once.delete(key)) once.set(key, [cell, side]);
        });
    }
    return Array.from(once.values(), ([cell, side]) => this.faceOf(cell, side, "face"));
  }

  private faceOf(cell: number, side: number, label: string): number {
    if (side < 0) return cell;
    const { builder, kinds, cellLabels } = this.scope.assembly;
    const [{ type, nodes }, own] = [referenceCell(kinds[cell].type).sides[side], builder.nodesOf(cell)];
    cellLabels.push(`${cellLabels[cell]} ${label}`);
    return builder.addCell(
      type,
      nodes.map((a) => own[a]),
    );
  }
}

function nameOf(block: Block, parameter: string): string {
  const name = block.parameters.get(parameter);
  if (!name) throw block.error(`*${block.keyword} needs a name, as ${parameter}=.`);
  return name;
}

function append(list: number[], more: ArrayLike<number>): void {
  for (let k = 0, count = more.length; k < count; k++) list.push(more[k]);
}
