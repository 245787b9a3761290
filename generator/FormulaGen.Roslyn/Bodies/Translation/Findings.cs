using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>What a translation notes for warnings, about the formula's own body.</summary>
internal sealed class Findings(CallStack stack)
{
    private readonly Dictionary<string, Extent> _outerNames = [];
    private readonly Dictionary<Extent, string> _truncations = [];

    /// <summary>
    /// The simple names whose meaning has been built in, and that a member of a .formula file would take over.
    /// </summary>
    public IEnumerable<(string, Extent)> OuterNames => _outerNames.Select(entry => (entry.Key, entry.Value));

    /// <summary>The divisions of integers that drop a remainder, each with its result.</summary>
    public IEnumerable<(Extent, string)> Truncations => _truncations.Select(entry => (entry.Key, entry.Value));

    /// <summary>Notes the name of a constant, or of a member unless that belongs to the formula's own type.</summary>
    public void NoteName(ExpressionSyntax syntax, ISymbol? member = null)
    {
        if (
            syntax is IdentifierNameSyntax { Identifier.ValueText: var name }
            && stack.Frame.Caller is null
            && !SymbolEqualityComparer.Default.Equals(member?.ContainingType, stack.Frame.Method.ContainingType)
            && !_outerNames.ContainsKey(name)
        )
        {
            _outerNames[name] = stack.ExtentOf(syntax);
        }
    }

    public void NoteDivision(SyntaxNode syntax, Value a, Value b, Value quotient)
    {
        // With an option or a field it is more likely meant, as in n / 2.
        var isSuspect = quotient.Constant is null
            ? !quotient.IsFixed && !IsKeptWhole(syntax)
            : quotient.Constant != a.Constant / b.Constant;
        if (isSuspect && stack.Frame.Caller is null && !_truncations.ContainsKey(stack.ExtentOf(syntax)))
        {
            _truncations[stack.ExtentOf(syntax)] = quotient.Constant is { } value
                ? Numbers.Exact(value + 0.0)
                : "a whole number";
        }
    }

    // As in mid = (low + high) / 2, or in an index.
    private bool IsKeptWhole(SyntaxNode division)
    {
        var whole = division
            .AncestorsAndSelf()
            .TakeWhile(node => node is BinaryExpressionSyntax or ParenthesizedExpressionSyntax)
            .LastOrDefault();
        return whole is ExpressionSyntax expression
            && whole.Parent is EqualsValueClauseSyntax or AssignmentExpressionSyntax or ArgumentSyntax
            && Value.KindOf(stack.ConvertedTypeOf(expression)) is Kind.Int32 or Kind.Int64;
    }
}
