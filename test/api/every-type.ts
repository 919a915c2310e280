/** One row, with a column of each type. */
export const EVERY_TYPE = `SELECT true AS b, 1Y AS y, 2S AS s, 3 AS i, 4L AS l, 1.1F AS f, 1e10 AS d, 12.50 AS dec, 'é' AS t,
  X'00ff' AS bin, DATE '2021-01-31' AS day, TIMESTAMP '2021-01-31 01:02:03.456789' AS ts,
  TIMESTAMP_NTZ '1969-12-31 23:59:59.9995' AS ntz, INTERVAL '1-2' YEAR TO MONTH AS ym,
  INTERVAL 90 MINUTES AS dt, array(1, NULL) AS a, map('k', array(1.5D)) AS m,
  named_struct('x', 1, 'y', named_struct('z', NULL)) AS st, NULL AS v`;
