using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Reading;

/// <summary>
/// Reads a static readonly array as a table: of numbers, of tuples, of arrays, or with two dimensions.
/// </summary>
internal static class ArrayTables
{
    public static Member Read(IFieldSymbol array, Compilation compilation)
    {
        var value = ReadOnlyValues.Settled(array, compilation);
        if (ReadOnlyValues.ItemsOf(value) is not { } items)
        {
            return new UnusableMember(
                "an array, but not a static readonly one of this project with its numbers written out"
            );
        }

        var model = compilation.GetSemanticModel(value!.SyntaxTree);
        var rows = items
            .Select(row =>
                row is TupleExpressionSyntax tuple
                    ? [.. tuple.Arguments.Select(argument => argument.Expression)]
                    : ReadOnlyValues.ItemsOf(row) ?? [row]
            )
            .ToList();
        var spots = items
            .Select(row => new Spot(-1, new Extent(row.SpanStart, row.Span.Length), row.SyntaxTree.FilePath))
            .ToList();
        var width = rows.GroupBy(row => row.Count).OrderByDescending(group => group.Count()).FirstOrDefault()?.Key ?? 0;
        if (width == 0 || rows.Count > Limits.TableRows)
        {
            var limit = Limits.Exceeded("The number of rows in a table", Limits.TableRows, "Thin it out, or split it.");
            return new BrokenMember(
                new Problem(
                    width == 0 ? ErrorCode.BadTable : limit.Code,
                    width == 0 ? "This table is empty. Write its rows." : limit.Message,
                    new Spot(-1, new Extent(value.SpanStart, value.Span.Length), value.SyntaxTree.FilePath)
                )
            );
        }

        var cells = rows.Select(row =>
                row.Select((cell, column) => NumberOf(cell, TypeOf(array.Type, column), model)).ToList()
            )
            .ToList();
        return cells.FindIndex(row => row.Count != width || row.Contains(null)) is >= 0 and var odd
            ? new BrokenMember(
                new Problem(
                    ErrorCode.BadTable,
                    $"For '{array.Name}' to be a table, this row must have {Prose.Count(width, "number")} as the "
                        + "others do, each a constant.",
                    spots[odd]
                )
            )
            : new TableMember(
                new Table(width, cells.SelectMany(row => row).Select(cell => cell!.Value)) { Rows = spots }
            );
    }

    private static ITypeSymbol? TypeOf(ITypeSymbol type, int column) =>
        type switch
        {
            IArrayTypeSymbol array => TypeOf(array.ElementType, column),
            INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.ElementAtOrDefault(column)?.Type,
            _ => type,
        };

    // Binding thousands of literals after every edit would be felt.
    private static double? NumberOf(ExpressionSyntax cell, ITypeSymbol? type, SemanticModel model)
    {
        var number = cell switch
        {
            _ when type is null || !Numeric.IsNumber(type) => null,
            LiteralExpressionSyntax literal => Numeric.ValueOf(literal.Token.Value),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "-", Operand: LiteralExpressionSyntax literal } => 0
                - Numeric.ValueOf(literal.Token.Value),
            _ => Numeric.ValueOf(model.GetConstantValue(cell).Value),
        };
        return type?.SpecialType == SpecialType.System_Single ? (float?)number : number;
    }
}
