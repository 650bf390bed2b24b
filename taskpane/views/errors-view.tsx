import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { clearErrors, onErrorsChanged, recentErrors, type RecentError } from "../../functions/recent-errors";

export function useRecentErrors(): readonly RecentError[] {
  const [errors, setErrors] = useState(recentErrors);
  useEffect(() => {
    setErrors(recentErrors());
    return onErrorsChanged(() => setErrors(recentErrors()));
  }, []);
  return errors;
}

export function ErrorsView({ errors }: { errors: readonly RecentError[] }): JSX.Element {
  if (errors.length === 0)
    return <p class="bw-hint">No errors so far. When a cell shows #VALUE!, the cause and the fix appear here.</p>;
  return (
    <>
      <div class="bw-actions">
        <button type="button" onClick={clearErrors}>
          Clear list
        </button>
      </div>
      <ul class="bw-errors">
        {errors.map(({ functionName, address, message, time }) => (
          <li key={`${address} ${message}`}>
            <header>
              <strong>{functionName}</strong>
              <span>{address}</span>
              <time>{time.toLocaleTimeString()}</time>
            </header>
            <p>{message}</p>
          </li>
        ))}
      </ul>
    </>
  );
}
