using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Typesetting;

/// <summary>C# that has no mathematical notation, and is printed as it is.</summary>
public sealed record ProseExpr(string Text) : Expr(default(Extent));
