import { formatOf, type ResultField, readVtu, type VtuContent } from "@fe/mesh/io";
import { ArrayReader, childrenOf, openVtk } from "@fe/mesh/io/internal";
import { isSame } from "./fields.ts";

/**
 * Returns what reads the `.vtu` files of a run. Unpacking takes most of the time of a step. So where a file of fe
 * differs from the one before only in its values, the mesh is kept, and each field is unpacked when its `values` are
 * first asked for. That may throw a MeshError.
 */
export function stepReader(): (bytes: Uint8Array, fileName: string) => VtuContent {
  let model: (ReturnType<typeof contentsOf> & { readonly grid: VtuContent }) | undefined;
  return (bytes, fileName) => {
    // Other writers may store their arrays elsewhere, or in several pieces.
    if (formatOf(bytes) === undefined) return readVtu(bytes, fileName);
    const contents = contentsOf(bytes, fileName);
    const { layout, packedMesh, unpack, scalars } = contents;
    if (model?.layout !== layout || !model.packedMesh.every((packed, k) => isSame(packed, packedMesh[k]))) {
      model = { ...contents, grid: readVtu(bytes, fileName) };
      return model.grid;
    }
    const later = (section: string) => (field: ResultField) => {
      let values: Float64Array | undefined;
      return {
        ...field,
        get values() {
          values ??= unpack(section, field);
          return values;
        },
      };
    };
    const { mesh, nodeFields, cellFields } = model.grid;
    return {
      mesh,
      nodeFields: nodeFields.map(later("PointData")),
      cellFields: cellFields.map(later("CellData")),
      scalars: scalars(),
    };
  };
}

function contentsOf(bytes: Uint8Array, fileName: string) {
  const { scanner, file, content } = openVtk(bytes, fileName, "UnstructuredGrid");
  const [reader, pieces] = [new ArrayReader(scanner, file), childrenOf(content, "Piece")];
  const arraysIn = (parent: typeof file | undefined, section: string) =>
    childrenOf(childrenOf(parent, section)[0], "DataArray");
  const arrays = ["Points", "Cells", "PointData", "CellData"].flatMap((section) =>
    arraysIn(pieces[0], section).map((array) => ({ ...array, section })),
  );
  // Groups are stored beside the fields, as bytes.
  const fields = arrays.filter(
    ({ section, attributes }) => section.endsWith("Data") && attributes.get("type") === "Float64",
  );
  return {
    /** All but the values. */
    layout: JSON.stringify([...pieces, ...arrays].map(({ attributes }) => [...attributes])),
    packedMesh: arrays
      .filter((one) => !fields.includes(one))
      .map(({ start, end }) => scanner.bytes.subarray(start, end)),
    /** The field that has the name and the size of another. */
    unpack(section: string, { name, values }: ResultField): Float64Array {
      const array = fields.find((one) => one.section === section && one.attributes.get("Name") === name);
      return array ? (reader.read(array, values.length) as Float64Array) : values;
    },
    scalars: () =>
      new Map(arraysIn(content, "FieldData").map((one) => [one.attributes.get("Name") ?? "", reader.read(one, 1)[0]])),
  };
}
