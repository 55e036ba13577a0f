PipeStep = "|>" @PipeOperator &("|>" / End)
OtherPipe = "|>" Rest { return node("otherQuery", { construct: "the pipe operator |> with a step of a rare form" }); }

PipeOperator
  = "SELECT" quantifier:Quantifier? items:Items windows:Windows?
    { return part({ operator: "select", distinct: quantifier?.all === false ? build.spanOf(quantifier) : null, items, windows: windows ?? [] }); }
  / "EXTEND" items:Items { return part({ operator: "extend", items }); }
  / "SET" assignments:PipeAssignment|1.., ","| { return part({ operator: "set", assignments }); }
  / "DROP" columns:Identifier|1.., ","| { return part({ operator: "drop", columns }); }
  / "AS" name:Identifier { return part({ operator: "as", name }); }
  / condition:Where { return part({ operator: "where", condition }); }
  / extension:Extension { return part({ operator: "relation", relation: build.pipedRelation(extension) }); }
  / keywords:SetOperator right:QueryPrimary { return part({ operator: keywords.operator, all: keywords.all, right }); }
  / "ORDER" "BY" keys:SortItems { return part({ operator: "order", keys }); }
  / "LIMIT" !"ALL" limit:Expression skip:("OFFSET" @Expression)? { return part({ operator: "limit", limit, offset: skip }); }
  / "OFFSET" skip:Expression { return part({ operator: "limit", offset: skip }); }
  / "AGGREGATE" keys:PipeKeys { return part({ operator: "aggregate", items: [], keys }); }
  / "AGGREGATE" items:Items keys:PipeKeys? { return part({ operator: "aggregate", items, keys: keys ?? [] }); }

PipeAssignment = name:"<word>" ("=" / "==") value:Expression { return part({ column: [written()], value }); }
PipeKeys = "GROUP" "BY" @Items
