Constant
  = "NULL" { return node("null"); }
  / "?" { return node("parameter"); }
  / ":" name:Identifier { return node("parameter", { name }); }
  / Interval
  / Identifier value:StringPart { return check.typedLiteral(node("typedLiteral", { type: lower(), value })); }
  / Number
  / ("TRUE" / "FALSE") { return node("boolean", { value: lower() === "true" }); }
  / value:String { return node("string", { value }); }

// The minus belongs to the literal, so -2147483648 is an int.
Number
  = minus:"-"? ("<integer>" / "<decimal>" / "<number>")
    { return check.number(node("number", build.number(minus !== null, tokens.at(range().end - 1).text))); }

Interval
  = "INTERVAL" sign:Sign? value:String from:RangeUnit "TO" to:RangeUnit !IntervalPart
    { return check.intervalRange(node("intervalRange", { negated: sign === "-", value, from, to })); }
  / "INTERVAL" parts:IntervalPart+ { return check.interval(node("interval", { parts })); }

IntervalPart
  = sign:Sign? amount:(Integer / Decimal / String) unit:Unit { return { amount: build.signed(sign, amount), unit }; }
Sign = ("+" / "-") { return written(); }

RangeUnit = ("YEAR" / "MONTH" / "DAY" / "HOUR" / "MINUTE" / "SECOND") { return lower(); }
Unit
  = ( RangeUnit / "YEARS" / "MONTHS" / "WEEK" / "WEEKS" / "DAYS" / "HOURS" / "MINUTES" / "SECONDS"
    / "MILLISECOND" / "MILLISECONDS" / "MICROSECOND" / "MICROSECONDS" / "NANOSECOND" / "NANOSECONDS"
    ) { return lower(); }
