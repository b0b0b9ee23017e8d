// The playground's dialog for a language file and a step file: use them in the editor, or test them.

import { documentName } from "./api.js";
import { button, byId, code, explanation, fill, make, prose } from "./dom.js";
import { asWork, linkTo } from "./link.js";
import { furnish, toggleDialog } from "./menus.js";
import { Rejection } from "./rejection.js";
import { Spent, Thread } from "./thread.js";

/** @import { Editor } from "./editor.js" */
/** @import { Work } from "./link.js" */
/** @import { Playground } from "./playground.js" */

/**
 * @typedef {object} Verdict
 * @property {string} name
 * @property {string} statement
 * @property {"holds" | "fails" | "undecided" | "untested"} standing
 * @property {number} checked
 * @property {{ text: string, script: string, reason: string } | null} example
 * @typedef {Pick<Work, "language" | "steps" | "repairs">} Rules
 */

const WORDS = {
  holds: "no failure found",
  fails: "fails",
  undecided: "undecided",
  untested: "untested",
};

/**
 * @param {string} label
 * @param {string} placeholder
 */
function textArea(label, placeholder) {
  const area = Object.assign(make("textarea", ""), { placeholder, spellcheck: false, rows: 9 });
  return /** @type {const} */ ([area, make("label", "", make("b", "", label), area)]);
}

/**
 * @param {Verdict} verdict
 * @param {Rules} rules
 */
function verdictRow({ name, statement, standing, checked, example }, rules) {
  const open = () => {
    location.href = linkTo(asWork({ ...rules, ...example }));
    toggleDialog("lab");
  };
  const shown = example && [
    make("pre", "", `${example.text}\n${example.script}`.trim()),
    make("small", "", prose(example.reason)),
    button("outlined", open, "Open it"),
  ];
  const count = standing === "holds" ? ` in ${checked.toLocaleString("en")} cases` : "";
  const summary = make("span", "standing", WORDS[standing] + count);
  return make(
    "li",
    standing,
    code("", name),
    make("span", "quiet", statement),
    summary,
    shown && make("div", "example", ...shown),
  );
}

/**
 * @param {Editor} editor
 * @param {Playground} playground
 */
export function buildLab(editor, playground) {
  const [language, languageField] = textArea(
    "Language file",
    "type Pair 2\nrule pair: |- A ; |- B ==> Pair A B",
  );
  const [steps, stepsField] = textArea(
    "Step file",
    "Blank for the rules that are switched on under Rules.",
  );
  const cases = Object.assign(make("input", ""), { type: "number", min: "1", value: "500" });
  const bar = Object.assign(make("progress", ""), { hidden: true, ariaLabel: "Cases tried" });
  const [status, results] = [make("div", ""), make("ul", "verdicts")];
  status.role = "status";
  /** @type {Thread | null} The one that is testing. */
  let tester = null;

  /** @returns {Rules} */
  const rules = () => {
    const repairs = editor.view?.ownRules?.[1] ? null : (editor.view?.repairs ?? null);
    return { language: language.value, steps: steps.value, repairs };
  };
  const say = (/** @type {string[]} */ ...lines) =>
    fill(status, ...lines.map((it) => make("p", "", prose(it))));
  /** @type {(task: () => Promise<void>) => () => void} */
  const guarded = (task) => () =>
    void task().catch((error) => {
      if (error instanceof Rejection)
        fill(status, explanation({ message: error.message, help: null }));
      else if (error instanceof Spent) say("Stopped.");
      else reportError(error);
    });

  /** @param {Thread | null} thread */
  const setTester = (thread) => {
    tester = thread;
    [bar.hidden, stop.hidden, start.hidden] = [!thread, !thread, !!thread];
    (thread ? stop : start).focus();
  };
  const test = async () => {
    const [tested, count] = [rules(), Math.max(1, Math.floor(cases.valueAsNumber) || 1)];
    const thread = new Thread((done) => {
      bar.value = done;
      say(done < count ? `${done.toLocaleString("en")} cases tried…` : "Shrinking what was found…");
    });
    Object.assign(bar, { max: count, value: 0 });
    fill(results);
    say("Testing…");
    setTester(thread);
    try {
      /** @type {{ cases: number, warnings: string[], verdicts: Verdict[] }} */
      const report = await thread.ask("verify", { ...tested, cases: count });
      const failing = report.verdicts.filter((it) => it.example);
      const rest = report.verdicts.filter((it) => it.standing === "holds");
      const outcome = failing.length
        ? `${failing.map((it) => it.name).join(", ")} not upheld`
        : "no failure found, which is not a proof";
      say(
        `${report.cases.toLocaleString("en")} cases: ${outcome}.`,
        ...report.warnings.map((it) => `Warning: ${it}.`),
      );
      fill(results, ...[...failing, ...rest].map((it) => verdictRow(it, tested)));
    } catch (error) {
      if (error instanceof Spent && tester)
        throw new Rejection("the browser ran out of stack or memory");
      throw error;
    } finally {
      thread.stop();
      setTester(null);
    }
  };
  const use = async () => {
    const { warnings } = await playground.change(rules());
    say("Your program is now edited with these.", ...warnings.map((it) => `Warning: ${it}.`));
    location.hash = "";
    await editor.open();
  };
  const copyRules = async () => {
    const thread = new Thread();
    steps.value = await thread
      .ask("stepFile", { ...rules(), steps: "" })
      .finally(() => thread.stop());
  };
  const halt = () => {
    const thread = tester;
    tester = null;
    thread?.stop();
  };
  const start = button("outlined", guarded(test), "Verify");
  const stop = Object.assign(button("outlined", halt, "Stop"), { hidden: true });
  furnish(
    "lab",
    "Your own rules",
    make(
      "p",
      "quiet",
      prose(
        "Paste a language file, a step file or both. Verify runs `pantograph verify` on them, here in your browser.",
      ),
    ),
    make("div", "grid", languageField, stepsField),
    make(
      "div",
      "controls",
      make("label", "", cases, " cases"),
      start,
      stop,
      bar,
      button("outlined", guarded(use), "Use them in the editor"),
      button("outlined", guarded(copyRules), "Start from the present rules"),
    ),
    status,
    results,
  );
  byId("open-lab").addEventListener("click", () => {
    const work = playground.work(documentName());
    [language.value, steps.value] = [language.value || work.language, steps.value || work.steps];
    toggleDialog("lab");
  });
}
