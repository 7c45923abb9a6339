/**
 * Buses 10, 20 and 40 form a triangle of equal reactances (0.05 x ratio 2 on 20-40), and 41 hangs on 40 by a line with
 * none. All 150 MW of load is beyond 40. Line 10-40 takes two thirds from bus 10 and one third from bus 20, so its 80
 * MW allow 90 MW at $10 and need 60 MW at $30: $2,700 and $5 of no-load. A MW at 40 takes 2 more at $30 and 1 less at $10.
 */
export const CASE = `function s = tricky
%{
s.bus = [1 2 3];
%}
s.version = '2';  s.baseMVA = 100
s.bus = [ % a comment with ] and '
  10, 3, 0, 0, 0, 0, 1
  20  2  0  0  0  0  1;  40 1 100 0 20 0 2;
  41  1  3e1 ...
      0  0  0  2
  50  4  999 0 0 0 2
];
s.gen = [
  10 0 0 Inf -Inf 1 100 1 200 0; % COW
  20 0 0 0 0 1 100 1 100 -20;
  40 0 0 0 0 1 100 0 500 0;
  50 0 0 0 0 1 100 1 500 0;
  41 0 0 0 0 1 100 1 0 0;
];
s.branch = [
  10 20 0 0.1 0 0 0 0 0 0 1
  10 40 0 0.1 0 80 95 0 0 0 1
  10 40 0 0.1 0 80 0 0 0 0 0
  20 40 0 0.05 0 0 0 0 2 0 1
  40 41 0 0 0 0 0 0 0 0 1
  41 50 0 0.1 0 0 0 0 0 0 1
];
s.gencost = [
  2 700 0 2 10 5 0 0
  1 0 0 2 0 0 50 1500
  2 0 0 2 1 0 0 0
  2 0 0 2 1 0 0 0
  2 0 0 1 0 0 0 0
  2 0 0 2 99 0 0 0; 2 0 0 2 99 0 0 0; 2 0 0 2 99 0 0 0; 2 0 0 2 99 0 0 0; 2 0 0 2 99 0 0 0
];
s.bus_name = { 'it''s; 50% }'; "b" };
end
`;
