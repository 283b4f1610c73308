import { MeshBuilder } from "../../builder.ts";
import type { Mesh } from "../../mesh.ts";
import { LIMITS, requireReadable } from "../limits.ts";
import { quote } from "../text.ts";
import { type Block, type IncludeReader, readDeck } from "./deck.ts";
import { instancePlacement } from "./placement.ts";
import { type Assembly, Scope } from "./scope.ts";
import { SetReader } from "./sets.ts";

/** These make or move nodes and elements, so passing over them would give another mesh. */
const GENERATORS = ["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY"];

/** A *PART or an *INSTANCE, and the blocks up to its end. */
interface Section {
  readonly head: Block;
  readonly name: string;
  readonly blocks: Block[];
}

/** Reads the mesh, the sets and the surfaces of an Abaqus or CalculiX deck. All else in it is passed over. */
export async function readInp(bytes: Uint8Array, fileName: string, readFile?: IncludeReader): Promise<Mesh> {
  const deck = await readDeck(bytes, fileName, readFile);
  const { parts, placed, outside } = sectionsOf(deck);
  const sizeOf = (blocks: readonly Block[]) =>
    blocks.reduce((sum, { data }) => data.reduce((all, { start, end }) => all + end - start, sum + 16), 0);
  const instances = (placed.length > 0 ? placed : [...parts.values()]).map(({ head, name, blocks }) => {
    const part =
      head.keyword === "INSTANCE" ? parts.get(head.parameters.get("PART")?.toUpperCase() ?? "") : { blocks: [] };
    if (!part) throw head.error(`there is no part ${quote(head.parameters.get("PART") ?? "")}.`);
    return { head, name, lists: [part.blocks, blocks] };
  });
  const sizes = new Map([...parts.values(), ...placed].map(({ blocks }) => [blocks, sizeOf(blocks)]));
  const total = instances
    .flatMap(({ lists }) => lists)
    .reduce((sum, list) => sum + (sizes.get(list) ?? 0), sizeOf(outside));
  requireReadable(total, `${fileName}, with all its instances`);
  let allowance = Math.min(2 ** 28, 1e6 + LIMITS.membersPerByte * total);
  const spend = (members: number, place: Pick<Block, "error">) => {
    allowance -= members;
    if (allowance < 0) throw place.error("the sets have far more members than a file of this size can mean.");
  };

  const assembly: Assembly = { builder: new MeshBuilder(), nodeLabels: [], cellLabels: [], kinds: [] };
  const scopes = new Map<string, Scope>();
  for (const { head, name, lists } of instances) {
    if (scopes.has(name.toUpperCase())) throw head.error(`the instance ${quote(name)} is defined twice.`);
    const scope = new Scope(assembly, `${name}.`);
    scope.readMesh(lists.flat(), head.keyword === "INSTANCE" ? instancePlacement(head) : undefined);
    new SetReader(scope, scopes, spend).read(lists.flat());
    scopes.set(name.toUpperCase(), scope);
  }
  const root = new Scope(assembly, "");
  root.readMesh(outside);
  new SetReader(root, scopes, spend).read(outside);

  const { builder, nodeLabels, cellLabels } = assembly;
  for (const { prefix, sets } of [...scopes.values(), root])
    for (const { kind, name, members } of sets.values())
      builder[kind === "node" ? "nodeGroups" : "cellGroups"].include(new Map([[prefix + name, members]]));
  return { ...builder.build(), nodeLabels, cellLabels };
}

function sectionsOf(deck: readonly Block[]) {
  const [parts, placed, outside]: [Map<string, Section>, Section[], Block[]] = [new Map(), [], []];
  let open: Section | undefined;
  for (const block of deck) {
    const { keyword } = block;
    if (GENERATORS.includes(keyword))
      throw block.error(`*${keyword} is not supported. List the nodes and the elements.`);
    if (keyword === "PART" || keyword === "INSTANCE") {
      const name = block.parameters.get("NAME");
      if (open) throw block.error(`*END ${open.head.keyword} is missing before this.`);
      if (!name) throw block.error(`*${keyword} needs a NAME.`);
      open = { head: block, name, blocks: [] };
      if (keyword === "INSTANCE") placed.push(open);
      else if (parts.has(name.toUpperCase())) throw block.error(`the part ${quote(name)} is defined twice.`);
      else parts.set(name.toUpperCase(), open);
    } else if (keyword === "ENDPART" || keyword === "ENDINSTANCE") open = undefined;
    else (open?.blocks ?? outside).push(block);
  }
  if (open) throw open.head.error(`this *${open.head.keyword} has no end. The file may be truncated.`);
  return { parts, placed, outside };
}
