#!/bin/sh
# Writes a proof of COUNT assignments, each followed by a named state and a `have`.
#
# Usage: tests/support/long-proof.sh STYLE COUNT
#   context    one variable; each lemma has the whole context to choose from
#   using      one variable; each lemma speaks of the first state, and lists the one before
#   variables  a new variable for each assignment; each lemma speaks of the state before
set -eu

awk -v style="$1" -v count="$2" '
  function variable(i) { return style == "variables" ? "x" i : "x" }
  function assignment(i) { return variable(i) " := " variable(i - 1) " + c;" }
  function lemma(i) {
    if (style == "context") return "x >= " i " by R"
    if (style == "using") return "x = s0(x) + " i "*c using h" (i - 1) " by R"
    return variable(i) " > s" (i - 1) "(" variable(i - 1) ") & " variable(i) " >= " i " by R"
  }
  BEGIN {
    print "ArchiveEntry \"long proof\"\nProblem\n  " variable(0) " = 0 & c >= 1 -> ["
    for (i = 1; i <= count; i++) print "    " assignment(i)
    print "  ] " variable(count) " >= " count "\nEnd.\nProof\n  assume start: _;\n  state s0;"
    print "  have h0: " variable(0) " = s0(" variable(0) ") by R;"
    for (i = 1; i <= count; i++)
      print "  assign " assignment(i) " state s" i "; have h" i ": " lemma(i) ";"
    print "  show _ using start, h" count " by R;\nEnd.\nEnd."
  }'
