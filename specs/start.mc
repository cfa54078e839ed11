# What `npm start` checks: does a multiplexer give a stable output when its select is metastable
# and both data inputs agree?

circuit Cmux {
  input a, b, s
  output o
  o = !s & a | s & b | a & b
}

circuit Mux {
  input a, b, s
  output o
  o = !s & a | s & b
}

function Select {
  input a, b, s
  output o
  o = s ? b : a
}

check Cmux implements closure(Select)
check Mux implements closure(Select) expect refuted
