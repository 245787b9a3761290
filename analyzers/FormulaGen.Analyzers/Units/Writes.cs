using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Analyzers.Units;

/// <summary>Where a body assigns each variable, other than in its declaration.</summary>
internal sealed class Writes
{
    private readonly List<(int Position, ISymbol Variable)> _writes = [];
    private readonly HashSet<ISymbol> _unfollowed = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> _rescaled = new(SymbolEqualityComparer.Default);
    private readonly List<int> _positions;

    public Writes(IOperation body)
    {
        var jumps = false;
        foreach (var operation in body.Descendants())
        {
            jumps |= operation is IBranchOperation { BranchKind: BranchKind.GoTo };
            var target = operation switch
            {
                IAssignmentOperation assignment => assignment.Target,
                IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => argument.Value,
                IArgumentOperation argument when MayBeRescaled(argument) => (
                    argument.Value as IConversionOperation
                )?.Operand
                    ?? argument.Value,
                _ => null,
            };
            var targets = target is ITupleOperation or IDeclarationExpressionOperation
                ? target.Descendants()
                : new[] { target }.OfType<IOperation>();
            foreach (var variable in targets.Select(VariableOf).OfType<ISymbol>())
            {
                Note(variable, operation);
            }
        }

        _unfollowed.UnionWith(jumps ? _writes.Select(write => write.Variable) : []);
        _writes.Sort((a, b) => a.Position.CompareTo(b.Position));
        _positions = _writes.ConvertAll(write => write.Position);
    }

    /// <summary>The variable that an operation names. An element stands for its array.</summary>
    public static ISymbol? VariableOf(IOperation? operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IArrayElementReferenceOperation element => VariableOf(element.ArrayReference),
            IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } list }
                when SymbolUnits.IsNumeric(list.Type) => VariableOf(list),
            IMemberReferenceOperation member => member.Member,
            _ => null,
        };

    public static bool Mentions(IOperation value, ISymbol variable) =>
        value.DescendantsAndSelf().Any(part => SymbolEqualityComparer.Default.Equals(VariableOf(part), variable));

    /// <summary>Whether it can change at any time: through a reference, in a lambda, or after a goto.</summary>
    public bool IsUnfollowed(ISymbol variable) => _unfollowed.Contains(variable);

    /// <summary>Whether it is only ever added to, or is a member that is only given new values.</summary>
    public bool KeepsUnit(ISymbol variable) => !_rescaled.Contains(variable);

    public IEnumerable<ISymbol> Within(IOperation construct) => Within(construct.Syntax.Span);

    public IEnumerable<ISymbol> Within(TextSpan span)
    {
        var first = After(span.Start - 1);
        var end = After(span.End - 1);
        return Enumerable
            .Range(first, end - first)
            .Select(k => _writes[k].Variable)
            .Distinct<ISymbol>(SymbolEqualityComparer.Default);

        int After(int position)
        {
            var k = _positions.BinarySearch(position);
            return k < 0 ? ~k
                : _positions.FindIndex(k, other => other > position) is >= 0 and var next ? next
                : _positions.Count;
        }
    }

    // A method that takes an array of no unit, and returns nothing, may convert it in place.
    private static bool MayBeRescaled(IArgumentOperation argument) =>
        argument.Parameter
            is {
                Type: IArrayTypeSymbol or { Name: "Span" or "List" or "IList" },
                ContainingSymbol: IMethodSymbol { ReturnsVoid: true, MethodKind: not MethodKind.Constructor } method
            } parameter
        && !method.Parameters.Any(other => other.Type.Name == "ReadOnlySpan")
        && Attributes.UnitOf(parameter) is null
        && NamedUnits.Of(parameter.Name) is null;

    private void Note(ISymbol variable, IOperation write)
    {
        _writes.Add((write.Syntax.SpanStart, variable));
        var keeps = write switch
        {
            ICompoundAssignmentOperation sum => sum.OperatorKind
                is BinaryOperatorKind.Add
                    or BinaryOperatorKind.Subtract
                && !sum.Value.ConstantValue.HasValue,
            IAssignmentOperation assignment => variable is IFieldSymbol or IPropertySymbol
                && !Mentions(assignment.Value, variable),
            _ => false,
        };
        var function = write
            .Syntax.Ancestors()
            .FirstOrDefault(node => node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax);
        var isCaptured =
            function is not null
            && !variable.Locations.Any(location =>
                location.SourceTree == function.SyntaxTree && function.Span.Contains(location.SourceSpan)
            );
        _rescaled.UnionWith(keeps ? [] : [variable]);
        _unfollowed.UnionWith(
            !keeps && (isCaptured || write is IArgumentOperation { Parameter.RefKind: not RefKind.Out })
                ? [variable]
                : []
        );
    }
}
