SELECT * FROM VALUES (
  7, 2, 0.625D, CAST(NULL AS INT), true, ' Kind,ling ', 'in', '2021-02-14', 'yyyy-MM-dd',
  DATE '2021-02-14', TIMESTAMP '2020-07-04 17:45:09.25', array(8, 7), map(2, 'b')
) AS t(i, j, x, n, b, s, p, iso, f, d, ts, a, m)
