import { rules } from "../../../runtime/src/internal.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { answerOf, checkClient, clientCheck, field, promiseFormOf } from "./clients.ts";
import { cancellableQuery } from "./sql-cancel.ts";

/**
 * Passes if a `query` ("SELECT 1") gives `rows` rows, or without that if it succeeds. For the pools and connections of
 * pg, mysql2 and their like.
 */
export function sql(
  client: { query(text: string): unknown },
  options: { query?: string; rows?: number } = {},
): CheckFn {
  checkClient("checks.sql", client, "query");
  rules.checkOptions("checks.sql", options, { query: rules.text, rows: rules.integer(0) });
  const { query = "SELECT 1", rows: wanted } = options;
  const asked = promiseFormOf(client);
  const perform = cancellableQuery(asked, query) ?? (() => answerOf(asked, "query", query));
  return clientCheck(client, `sql ${query}`, async (signal) => {
    const result = await perform(signal);
    if (result instanceof Error) throw result;
    if (wanted === undefined) return true;
    const rows = rowsIn(result);
    if (!Array.isArray(rows)) return verdict("outage", "The query's result has no rows to count");
    return rows.length === wanted || verdict("outage", `The query gave ${rows.length} rows, not ${wanted}`);
  });
}

/** pg gives `{ rows }`, mysql2 `[rows, fields]`, mssql `{ recordset }`, and others the rows alone. */
function rowsIn(result: unknown): unknown {
  if (!Array.isArray(result)) return field(result, "rows") ?? field(result, "recordset");
  return Array.isArray(result[0]) ? result[0] : result;
}
