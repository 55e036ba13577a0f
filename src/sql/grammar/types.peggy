Type = problem:TypeProblem { return check.type(part({ text: tokens.text(range()) }), problem); }

// Each form yields the first thing that is wrong with the type, if anything is.
TypeProblem
  = "ARRAY" "<" @TypeProblem ">"
  / "MAP" "<" key:TypeProblem "," value:TypeProblem ">" { return key ?? value; }
  / "STRUCT" "<" fields:FieldProblem|.., ","| ">" { return fields.find(Boolean); }
  / "STRUCT" "<>" { return undefined; }
  / "STRING" "COLLATE" Name { return check.collation(span()); }
  / "INTERVAL" from:RangeUnit to:("TO" @RangeUnit)? { return check.intervalType(from, to, span()); }
  / ("TIMESTAMP" / "TIME") "WITHOUT" "TIME" "ZONE" { return undefined; }
  / ("GEOMETRY" / "GEOGRAPHY") Brackets { return check.namedType(lower(), [], span()); }
  / Identifier sizes:("(" @Integer|1.., ","| ")")? { return check.namedType(lower(), sizes ?? [], span()); }

FieldProblem = Identifier ":"? @TypeProblem ("NOT" "NULL")? Comment?
Comment = "COMMENT" @String
