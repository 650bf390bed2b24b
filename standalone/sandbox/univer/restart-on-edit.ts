// Univer applies a spill even if its cell was edited while it was being calculated, which would put an old price over
// whatever the user typed or deleted.
import { SetTriggerFormulaCalculationStartMutation } from "@univerjs/preset-sheets-core";
import type { FUniver } from "@univerjs/presets";

export function restartCalculationOnEdit(api: FUniver): void {
  const engine = api.getFormula();
  let isCalculating = false;
  engine.calculationStart(() => (isCalculating = true));
  engine.calculationEnd(() => (isCalculating = false));
  api.addEvent(api.Event.CommandExecuted, ({ id, options }) => {
    // Results are local mutations; edits are not.
    if (!isCalculating || !id.startsWith("sheet.mutation.") || options?.onlyLocal) return;
    engine.stopCalculation();
    // A stopped calculation resumes with the next one, and an edit such as a style would not start one.
    void api.executeCommand(SetTriggerFormulaCalculationStartMutation.id, { dirtyRanges: [] }, { onlyLocal: true });
  });
}
