Declaration = VariableStatement / CreateFunction / DropFunction

VariableStatement
  = "DECLARE" replace:OrReplace Variable? name:Name type:(!"DEFAULT" @Type)? value:(("DEFAULT" / "=") @Expression)?
    { return node("declareVariable", { name, replace, type, value }); }
  / "SET" Variable assignments:Assignments { return node("assignVariables", { assignments }); }
  / "SET" Variable "(" names:Name|1.., ","| ")" "=" "(" query:Query ")" { return node("setVariables", { names, query }); }
  / "DROP" "TEMPORARY" Variable ifExists:IfExists name:Name { return node("dropVariable", { name, ifExists }); }
Variable = "VARIABLE" / "VAR"

// Spark tries a query for the body first.
CreateFunction
  = "CREATE" replace:OrReplace temporary:Temporary? "FUNCTION" ifNotExists:IfNotExists name:Name
    "(" parameters:FunctionParameter|.., ","| ")" returns:("RETURNS" !"TABLE" @Type)?
    traits:FunctionTrait* &{ return new Set(traits).size === traits.length; } "RETURN" !Query body:Expression
    { return node("createFunction", { name, temporary: temporary !== null, replace, ifNotExists, parameters, returns, body }); }
FunctionParameter
  = name:Identifier type:Type value:("DEFAULT" @Expression)? Comment? { return build.present({ name, type, default: value }); }
FunctionTrait = ("LANGUAGE" "SQL" / "DETERMINISTIC" / "CONTAINS" "SQL" / Comment) { return lower(); }

DropFunction
  = "DROP" temporary:"TEMPORARY"? "FUNCTION" ifExists:IfExists name:Name
    { return node("dropFunction", { name, temporary: temporary !== null, ifExists }); }
