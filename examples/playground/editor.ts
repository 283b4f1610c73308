import { yaml } from "@codemirror/lang-yaml";
import { type Diagnostic, linter, lintGutter, setDiagnostics } from "@codemirror/lint";
import { parseStudy } from "@fe/study";
import { basicSetup, EditorView } from "codemirror";
import { type Document, isNode, parseDocument } from "yaml";

/**
 * Each line of a complaint begins with the path of its entry, such as `contact[0].slave: `, which may go on after the
 * colon.
 */
function placed(text: string, complaint: string): Diagnostic[] {
  const study = parseDocument(text);
  const mark = ([from, to]: readonly number[], message: string): Diagnostic => ({
    from: Math.min(from, text.length),
    to: Math.min(to, text.length),
    message,
    severity: "error",
  });
  if (study.errors.length > 0) return study.errors.map(({ pos, message }) => mark(pos, message));
  return complaint.split("\n").map((line) => {
    const path = /^(?:[^\s:]+: )+/.exec(line)?.[0].match(/[^\s:.[\]]+/g) ?? [];
    const stray = /unknown key "([^"]+)"/.exec(line)?.[1] ?? [];
    const keys = path.filter((key, k) => k > 0 || key !== "study").concat(stray);
    const nodes = keys.map((_, k) => study.getIn(keys.slice(0, k + 1), true));
    return mark(nodes.findLast(isNode)?.range ?? [0, 0], line);
  });
}

/** The study's text, with its faults shown in place. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    const check = linter(({ state }) =>
      parseStudy(`${state.doc}`, "study").then(
        () => this.found ?? [],
        ({ message }) => placed(`${state.doc}`, message),
      ),
    );
    const listen = EditorView.updateListener.of(({ docChanged }) => {
      if (!docChanged) return;
      this.found = undefined;
      onChange();
    });
    this.view = new EditorView({
      parent,
      extensions: [basicSetup, yaml(), EditorView.lineWrapping, lintGutter(), check, listen],
    });
  }

  /** What the solver has found in the present text. */
  private found?: Diagnostic[];

  get text(): string {
    return `${this.view.state.doc}`;
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** Changes the study, and keeps its comments. Text that is no YAML stays as it is. */
  change(edit: (study: Document) => void): void {
    const study = parseDocument(this.text);
    if (study.errors.length > 0) return;
    edit(study);
    this.text = study.toString({ lineWidth: 0, flowCollectionPadding: false });
  }

  complain(complaint: string): void {
    this.found = placed(this.text, complaint);
    this.view.dispatch(setDiagnostics(this.view.state, this.found));
  }
}
