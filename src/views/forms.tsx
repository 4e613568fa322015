import type { PropsWithChildren } from "hono/jsx";
import type { Code, Coded } from "../common/coded.ts";
import { say } from "../words/say.ts";
import { Icon, type IconName } from "./icon.tsx";
import { Notice } from "./parts.tsx";

/** How the last post of a form went. */
export interface FormOutcome {
  saved?: string;
  /** Why it was refused as a whole. */
  refused?: string;
  /** By field name. */
  errors?: Record<string, string>;
}

export interface FieldProps {
  name: string;
  label: Code | Coded;
  value?: string;
  help?: Code | Coded;
  error?: string;
}

const wordsOf = (what: Code | Coded): string => say(typeof what === "string" ? { coded: what } : what);

function Field({ name, label, help, error, children }: PropsWithChildren<FieldProps>) {
  return (
    <div class="field">
      <label for={name}>{wordsOf(label)}</label>
      {children}
      {(error || help) && (
        <p id={`${name}-help`} class={error ? "wrong" : "help"}>
          {error ?? (help && wordsOf(help))}
        </p>
      )}
    </div>
  );
}

function controlOf({ name, help, error }: FieldProps) {
  const described = error || help ? `${name}-help` : undefined;
  return { id: name, name, "aria-describedby": described, "aria-invalid": error ? "true" : undefined } as const;
}

const AS_TYPED = { autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;

export function TextField(
  props: FieldProps & { type?: "text" | "password" | "datetime-local"; list?: string[]; required?: boolean },
) {
  const { name, type = "text", value, list, required } = props;
  return (
    <Field {...props}>
      <input
        {...controlOf(props)}
        {...AS_TYPED}
        // A browser would fill in a password that it remembers, as if it had been typed.
        autocomplete={type === "password" ? "new-password" : "off"}
        required={required}
        type={type}
        value={value}
        step={type === "datetime-local" ? "any" : undefined}
        list={list && `${name}-list`}
      />
      {list && (
        <datalist id={`${name}-list`}>
          {list.map((choice) => (
            <option value={choice} />
          ))}
        </datalist>
      )}
    </Field>
  );
}

export function TextBox(props: FieldProps & { rows: number }) {
  // A browser drops the first line break of a text area.
  return (
    <Field {...props}>
      <textarea {...controlOf(props)} rows={props.rows} spellcheck={false}>{`\n${props.value ?? ""}`}</textarea>
    </Field>
  );
}

export type Choice = [value: string, label: string];

export function Options({ choices, value: chosen }: { choices: Choice[]; value?: string }) {
  return (
    <>
      {choices.map(([value, label]) => (
        <option value={value} selected={value === chosen}>
          {label}
        </option>
      ))}
    </>
  );
}

export function ChoiceField(props: FieldProps & { choices: Choice[] }) {
  return (
    <Field {...props}>
      <select {...controlOf(props)}>
        <Options {...props} />
      </select>
    </Field>
  );
}

/** A button that opens the browser's chooser, whose input a script watches. */
export function FileButton({ id, icon, label, single }: { id: string; icon: IconName; label: Code; single?: true }) {
  return (
    <label class="button not-on-case">
      <Icon name={icon} /> {say({ coded: label })}
      <input id={id} class="unseen" type="file" multiple={!single} />
    </label>
  );
}

/** A hidden field for each property. */
export function Hidden(fields: Record<string, string | number | boolean | undefined>) {
  return (
    <>
      {Object.entries(fields).map(([name, value]) => (
        <input type="hidden" name={name} value={String(value ?? "")} />
      ))}
    </>
  );
}

/** So that a page which was left open changes no other search, and no drill's. */
export function OfSearch({ status }: { status: { search: number; drill: boolean } }) {
  return <Hidden search={status.search} drill={status.drill} />;
}

/** Where assets/forms.js shows an answer of one line. Without it, a refusal goes above the page. */
export function Said() {
  return <p class="said" role="status" />;
}

export function Outcome({ saved, refused, errors = {} }: FormOutcome) {
  const mistakes = Object.values(errors);
  if (refused) return <Notice>{refused}</Notice>;
  if (mistakes.length > 0)
    return (
      <Notice>
        {say("form.nothingWasSaved")} {mistakes.join(" ")}
      </Notice>
    );
  return saved ? <Notice good>{saved}</Notice> : null;
}
