Window
  = @Identifier !HyphenatedName
  / "(" @Identifier ")"
  / "(" "CLUSTER" "BY" partitionBy:Expressions frame:Frame? ")" { return part({ partitionBy, orderBy: [], frame }); }
  / "(" partitionBy:(("PARTITION" / "DISTRIBUTE") "BY" @Expressions)? orderBy:(("ORDER" / "SORT") "BY" @SortItems)? frame:Frame? ")"
    { return part({ partitionBy: partitionBy ?? [], orderBy: orderBy ?? [], frame }); }

// Spark rejects OVER w - x, which it takes for a window named w-x.
HyphenatedName = "-" Identifier (IdentifierList AfterItem / !("(" / "<integer>" / "<string>"))

Frame
  = unit:FrameUnit "BETWEEN" from:FrameBound "AND" to:FrameBound { return { unit, from, to }; }
  / unit:FrameUnit from:FrameBound { return { unit, from, to: { side: "current" } }; }
FrameUnit = ("ROWS" / "RANGE") { return lower(); }

FrameBound
  = "UNBOUNDED" side:FrameSide { return { side }; }
  / "CURRENT" "ROW" { return { side: "current" }; }
  / distance:Expression side:FrameSide { return check.frameBound({ side, offset: distance }); }
FrameSide = ("PRECEDING" / "FOLLOWING") { return lower(); }

Windows = "WINDOW" windows:NamedWindow|1.., ","| { return check.windows(windows, span()); }
NamedWindow = name:Identifier "AS" spec:Window { return { name, spec }; }

SortItems = SortItem|1.., ","|
SortItem = expression:Expression direction:Direction? nulls:("NULLS" @NullOrder)? { return part({ expression, direction, nulls }); }
Direction = ("ASC" / "DESC") { return lower(); }
NullOrder = ("FIRST" / "LAST") { return lower(); }
