// A comma binds no more loosely than JOIN: in "a, b JOIN c", c is joined to both.
From
  = "FROM" first:Relation later:CommaJoin* views:LateralView*
    { return build.extended(tokens.at(offset() + 1).start, first, [...later.flat(), ...views]); }

Relation
  = ("LATERAL" &RelationPrimary)? first:RelationPrimary extensions:Extension* { return build.extended(span().start, first, extensions); }
CommaJoin = join:Comma extensions:Extension* { return [join, ...extensions]; }
Comma = "," side:JoinedSide { return check.join(node("join", { type: "cross", keywordSpan: tokens.spanAt(offset()), ...side })); }

Extension = Join / Pivot / Unpivot

Join
  = keywords:JoinKeywords side:JoinedSide criteria:JoinCriteria? { return check.join(node("join", { ...keywords, ...side, ...criteria })); }
JoinKeywords = natural:"NATURAL"? type:JoinType "JOIN" { return { type, keywordSpan: span(), natural: natural && true }; }
JoinType
  = "CROSS" { return "cross"; }
  / "LEFT"? @(("SEMI" / "ANTI") { return lower(); })
  / ("LEFT" / "RIGHT" / "FULL") "OUTER"? { return lower(); }
  / "INNER"? { return "inner"; }
JoinedSide
  = "LATERAL" &("(" Query ")" / !"VALUES" Name "(") right:RelationPrimary { return { right, lateral: true }; }
  / !("LATERAL" RelationPrimary) right:RelationPrimary { return { right }; }
JoinCriteria = "ON" on:Expression { return { on }; } / "USING" using:IdentifierList { return { using }; }

RelationPrimary
  = !TableNamedValues @Values
  / input:UnaliasedRelation alias:TableAlias? { return alias ? node("aliased", { input, alias }) : input; }

// In FROM VALUES x, Spark sees a table with an alias.
TableNamedValues = "VALUES" ("MINUS" / ("-" Identifier)* TableAlias? AfterTable)

UnaliasedRelation
  = "STREAM" (Name / Brackets) { return node("otherRelation", { construct: "STREAM" }); }
  / !(Table !"(") IdentifierClause Brackets? TableModifier* { return node("otherRelation", { construct: "IDENTIFIER" }); }
  / input:Source modifiers:TableModifier* { return modifiers.length > 0 ? node("otherRelation", { construct: modifiers[0] }) : input; }

Source
  = name:Name "(" args:TableArgument|.., ","| ")" { return check.tableFunction(node("tableFunction", { name, args })); }
  / Table
  / "(" query:Query ")" { return node("derived", { query }); }
  / "(" @Relation ")"

Table = name:Name { return node("table", { name }); } / ComputedTable
ComputedTable
  = "IDENTIFIER" "(" texts:String|1.., "||"| ")" !"." &{ return build.nameIn(texts.join("")); }
    { return node("table", { name: build.nameIn(texts.join("")), computed: true }); }

TableArgument
  = (Identifier "=>")? "TABLE" ("(" Rest ")" / Identifier) Rest { return node("otherExpression", { construct: "a TABLE argument" }); }
  / Argument

TableModifier
  = "FOR"? ("VERSION" / "SYSTEM_VERSION" / "TIMESTAMP" / "SYSTEM_TIME") "AS" "OF" Value { return "time travel"; }
  / "WITH" Brackets { return "a table's WITH options"; }
  / "TABLESAMPLE" Brackets ("REPEATABLE" Brackets)? { return "TABLESAMPLE"; }
  / "WATERMARK" Expression ("AS" Identifier)? "DELAY" "OF" Interval { return "WATERMARK"; }

LateralView
  = "LATERAL" "VIEW" outer:"OUTER"? generator:Generator table:Identifier columns:GeneratedColumns?
    { return node("lateralView", { outer: outer !== null, generator, table, columns: columns ?? [] }); }
Generator = name:Identifier|1..2, "."| "(" args:Expression|.., ","| ")" { return node("call", { name, args }); }
GeneratedColumns = first:ItemAlias later:("," @Identifier)* { return [first, ...later]; }

Pivot
  = "PIVOT" "(" aggregates:Items "FOR" columns:(IdentifierList / Identifier|1|) "IN" "(" values:PivotValue|1.., ","| ")" ")"
    { return node("pivot", { aggregates, columns, values }); }
PivotValue = expression:Expression alias:ItemAlias? { return part({ expression, alias }); }

Unpivot
  = "UNPIVOT" includeNulls:IncludeNulls "(" parts:UnpivotParts ")" alias:UnpivotAlias?
    { return node("unpivot", { includeNulls, ...parts, alias }); }
IncludeNulls = "INCLUDE" "NULLS" { return true; } / ("EXCLUDE" "NULLS")? { return false; }
UnpivotAlias = "AS" @Identifier / !(ClauseWord / JoinWord) @Identifier / @Identifier &AfterTable
UnpivotParts
  = valueColumns:Identifier|1| "FOR" nameColumn:Identifier "IN" "(" sets:UnpivotColumn|1.., ","| ")"
    { return { valueColumns, nameColumn, sets }; }
  / valueColumns:IdentifierList "FOR" nameColumn:Identifier "IN" "(" sets:UnpivotColumns|1.., ","| ")"
    { return { valueColumns, nameColumn, sets }; }
UnpivotColumn = columns:Name|1| alias:ItemAlias? { return build.present({ columns, alias }); }
UnpivotColumns = "(" columns:Name|1.., ","| ")" alias:ItemAlias? { return build.present({ columns, alias }); }
