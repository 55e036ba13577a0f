Write = tables:With? write:(ReplaceWhere / Insert / InsertDirectory / Update / Delete / Merge) { return build.write(span(), tables, write); }

ReplaceWhere
  = "INSERT" "INTO" "TABLE"? table:Table "REPLACE" replaceWhere:Where query:Query
    { return node("insert", { table, overwrite: false, partition: [], byName: false, replaceWhere, query }); }

Insert
  = "INSERT" overwrite:("INTO" { return false; } / "OVERWRITE" !("LOCAL"? "DIRECTORY" ("<string>" / "USING")) { return true; })
    "TABLE"? table:Table partition:Partition? byName:("BY" "NAME")? columns:IdentifierList? query:Query
    { return node("insert", { table, overwrite, partition: partition ?? [], byName: byName !== null, columns, query }); }
Partition = "PARTITION" "(" @PartitionValue|1.., ","| ")"
PartitionValue = column:Identifier value:("=" @Constant)? { return build.present({ column, value }); }

InsertDirectory
  = "INSERT" "OVERWRITE" "DIRECTORY" path:String? format:Format settings:("OPTIONS" @Properties)? query:Query
    { return node("insertDirectory", { path, format, options: settings ?? [], query }); }

Update
  = "UPDATE" table:Table alias:PlainAlias? "SET" assignments:Assignments where:Where?
    { return node("update", { table, alias, assignments, where }); }
Delete = "DELETE" "FROM" table:Table alias:PlainAlias? where:Where? { return node("delete", { table, alias, where }); }

PlainAlias = alias:TableAlias !{ return alias.columns; } { return alias.name; }
Assignments = Assignment|1.., ","|
Assignment = column:Name ("=" / "==") value:Expression { return part({ column, value }); }

Merge
  = "MERGE" evolves:("WITH" "SCHEMA" "EVOLUTION" { return true; })? "INTO" table:Table alias:PlainAlias? "USING" source:MergeSource "ON" on:Expression
    matched:Matched* notMatched:NotMatched* bySource:NotMatchedBySource*
    { return node("merge", { table, alias, evolves, source, on, clauses: [...matched, ...notMatched, ...bySource] }); }
MergeSource
  = input:(Table / "(" query:Query ")" { return node("derived", { query }); }) name:PlainAlias?
    { return name === null ? input : node("aliased", { input, alias: { name } }); }

Matched
  = "WHEN" "MATCHED" condition:MergeCondition action:(MergeDelete / MergeUpdate / MergeUpdateAll)
    { return part({ when: "matched", condition, action }); }
NotMatched
  = "WHEN" "NOT" "MATCHED" ("BY" "TARGET")? condition:MergeCondition action:MergeInsert
    { return part({ when: "notMatched", condition, action }); }
NotMatchedBySource
  = "WHEN" "NOT" "MATCHED" "BY" "SOURCE" condition:MergeCondition action:(MergeDelete / MergeUpdate)
    { return part({ when: "notMatchedBySource", condition, action }); }
MergeCondition = @("AND" @Expression)? "THEN"

MergeDelete = "DELETE" { return node("delete"); }
MergeUpdate = "UPDATE" "SET" assignments:Assignments { return node("update", { assignments }); }
MergeUpdateAll = "UPDATE" "SET" "*" { return node("update"); }
MergeInsert
  = "INSERT" "*" { return node("insert"); }
  / "INSERT" "(" columns:Name|1.., ","| ")" "VALUES" "(" values:Expressions ")" &{ return columns.length === values.length; }
    { return node("insert", { assignments: build.assignments(columns, values) }); }
