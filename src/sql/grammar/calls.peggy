Call
  = IdentifierClause Brackets? { return node("otherExpression", { construct: "IDENTIFIER" }); }
  / name:Name "(" inside:Arguments
    withinGroup:("WITHIN" "GROUP" "(" "ORDER" "BY" @SortItems ")")?
    filter:("FILTER" "(" "WHERE" @Expression ")")?
    nulls:(@NullTreatment "NULLS")?
    over:("OVER" @Window)?
    { return node("call", { name, ...inside, withinGroup, filter, nulls, over }); }

Arguments
  = "DISTINCT" args:Argument|1.., ","| ")" { return { args, distinct: true }; }
  / "ALL" args:Argument|1.., ","| ")" { return { args }; }
  / args:Argument|.., ","| ")" { return { args }; }

Argument = Identifier "=>" Expression { return node("otherExpression", { construct: "a named argument" }); } / Expression
NullTreatment = ("IGNORE" / "RESPECT") { return lower(); }

// Spark tries these before a plain call. None of them takes OVER or FILTER.
KeywordCall
  = ("CAST" / "TRY_CAST") "(" operand:Expression "AS" type:Type ")"
    { return node("cast", { operand, type, lenient: lower() === "try_cast" }); }
  / "STRUCT" "(" items:Item|.., ","| ")" { return node("struct", { items, keyword: true }); }
  / DateArithmetic "(" unit:DateUnit "," first:Value "," second:Value ")"
    { return node("call", build.keywordCall(lower(), [unit, first, second])); }
  / DateArithmetic "(" String "," Value "," Value ")"
    { return check.quotedUnit(node("call", build.keywordCall(lower(), []))); }
  / ("FIRST" / "LAST" / "ANY_VALUE") "(" value:Expression "IGNORE" "NULLS" ")"
    { return node("call", { ...build.keywordCall(lower(), [value]), nulls: "ignore" }); }
  / ("FIRST" / "LAST" / "ANY_VALUE") "(" value:Expression ")" !CallSuffix
    { return node("call", { name: [written()], args: [value] }); }
  / "POSITION" "(" sought:Value "IN" text:Value ")" { return node("call", build.keywordCall(lower(), [sought, text])); }

CallSuffix = "WITHIN" "GROUP" "(" / "FILTER" "(" "WHERE" / NullTreatment "NULLS" / "OVER" !AfterItem
DateArithmetic = "TIMESTAMPADD" / "DATEADD" / "DATE_ADD" / "TIMESTAMPDIFF" / "DATEDIFF" / "DATE_DIFF" / "TIMEDIFF"
DateUnit
  = (RangeUnit / "QUARTER" / "WEEK" / "DAYOFYEAR" / "MILLISECOND" / "MICROSECOND")
    { return node("string", { value: written() }); }

// And these after it.
LateKeywordCall
  = "EXTRACT" "(" field:ExtractField "FROM" source:Value ")"
    { return node("call", build.keywordCall(lower(), [field, source])); }
  / ("SUBSTR" / "SUBSTRING") "(" text:Value ("FROM" / ",") from:Value length:(("FOR" / ",") @Value)? ")"
    { return node("call", build.keywordCall("substring", [text, from, length])); }
  / "TRIM" "(" trimSide:TrimSide? args:TrimArguments
    { return node("call", { ...build.keywordCall(lower(), args), trimSide }); }
  / "OVERLAY" "(" text:Value "PLACING" other:Value "FROM" from:Value length:("FOR" @Value)? ")"
    { return node("call", build.keywordCall(lower(), [text, other, from, length])); }

ExtractField = value:Identifier { return node("string", { value }); }
TrimSide = ("BOTH" / "LEADING" / "TRAILING") { return lower(); }
TrimArguments = characters:Value "FROM" text:Value ")" { return [text, characters]; } / "FROM" text:Value ")" { return [text]; }
