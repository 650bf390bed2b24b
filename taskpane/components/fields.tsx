import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { messageOf } from "../../functions/catalog";
import { fullAddress } from "../workbook/area";
import type { Workbook } from "../workbook/workbook";
import { OutcomeMessage } from "./outcome-message";

export interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly placeholder?: string;
}

/** Props for the fields of a form whose state is one record of texts. */
export function bindFields<Form extends Record<string, string>>(
  form: Form,
  update: (change: (form: Form) => Form) => void,
): (key: keyof Form, label: string) => FieldProps {
  return (key, label) => ({
    label,
    value: form[key],
    onChange: (value) => update((latest) => ({ ...latest, [key]: value })),
  });
}

function TextInput({ id, value, onChange, placeholder }: FieldProps & { id: string }): JSX.Element {
  return (
    <input
      id={id}
      type="text"
      value={value}
      placeholder={placeholder}
      autocomplete="off"
      spellcheck={false}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

export function TextField(props: FieldProps): JSX.Element {
  const id = useId();
  return (
    <div class="bw-field">
      <label for={id}>{props.label}</label>
      <TextInput {...props} id={id} />
    </div>
  );
}

export function SelectField({
  label,
  value,
  onChange,
  choices,
}: FieldProps & { choices: Readonly<Record<string, string>> }): JSX.Element {
  const id = useId();
  return (
    <div class="bw-field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {Object.entries(choices).map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** Takes a typed value or address, or the range that is selected on the sheet. */
export function RangeField({ workbook, ...props }: FieldProps & { workbook: Workbook }): JSX.Element {
  const id = useId();
  const [fault, setFault] = useState("");
  const pick = (): void => {
    setFault("");
    workbook.selection().then(
      (area) => props.onChange(fullAddress(area)),
      (error) => setFault(messageOf(error)),
    );
  };
  return (
    <div class="bw-field">
      <label for={id}>{props.label}</label>
      <div class="bw-picker">
        <TextInput {...props} id={id} />
        <button
          type="button"
          title="Use the cells selected on the sheet"
          aria-label={`Use the selection for ${props.label}`}
          onClick={pick}
        >
          <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
            <path
              d="M1.5 2.5h13v11h-13zM1.5 6.2h13M1.5 9.8h13M5.8 2.5v11M10.2 2.5v11"
              fill="none"
              stroke="currentColor"
            />
            <path d="M5.8 6.2h8.7v7.3H5.8z" fill="currentColor" opacity="0.45" />
          </svg>
        </button>
      </div>
      {fault && <OutcomeMessage outcome={{ text: fault, isError: true }} />}
    </div>
  );
}

export const numberChoices = (numbers: readonly number[]): Record<string, string> =>
  Object.fromEntries(numbers.map((number) => [number, String(number)]));
