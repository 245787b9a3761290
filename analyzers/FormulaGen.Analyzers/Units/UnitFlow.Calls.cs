using FormulaGen.Analyzers.Reporting;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Units;

internal sealed partial class UnitFlow
{
    private static string Brief(IOperation operation) => Prose.Brief(operation.Syntax.ToString());

    public static IOperation Plain(IOperation operation) =>
        operation is IConversionOperation { IsImplicit: true } conversion ? Plain(conversion.Operand) : operation;

    // Roslyn 4.8 has no interface for a collection expression.
    private static IEnumerable<IOperation>? Elements(IOperation operation) =>
        operation switch
        {
            IArrayCreationOperation { Initializer: { } initializer } => initializer.ElementValues,
            IArrayInitializerOperation initializer => initializer.ElementValues,
            { Syntax: CollectionExpressionSyntax } and not IConversionOperation => operation.ChildOperations,
            _ => null,
        };

    // A lower bound such as 273.15 shows that a parameter in K is a temperature, and no difference.
    private static bool IsTemperature(Definition formula, int parameter) =>
        formula
            .Conditions.SelectMany(condition => Walk.Conjuncts(condition.Test))
            .Any(test =>
                test.Op is Op.Less or Op.LessOrEqual
                && test[0] is { IsConstant: true, Value: >= 150 }
                && test[1].IsInput
                && test[1].Index == parameter
            );

    private static Mismatch? Compare(Quantity value, Quantity wanted)
    {
        // Between two names, a factor may measure something or mark a change of unit: widthMm = 2*radiusCm.
        var isDoubtful =
            wanted.Grounds == Grounds.Named
            && value.Grounds != Grounds.Declared
            && (value.Factor != 1 || !value.HasScale || value.IsProduct);
        return isDoubtful ? null : Mismatch.Of(value, wanted);
    }

    private Quantity Create(IObjectCreationOperation creation)
    {
        CheckArguments(
            creation.Arguments,
            [.. creation.Arguments.Select(argument => Evaluate(argument.Value))],
            creation.Type?.Name ?? ""
        );
        var held = _held;
        Evaluate(creation.Initializer);
        _held = held;
        return Quantity.Unknown;
    }

    private Quantity Invoke(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        var receiver = Evaluate(call.Instance);
        var arguments = call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).ToImmutableArray();
        List<Quantity> values = [.. arguments.Select(argument => Evaluate(argument.Value))];
        if (MathMethods.IsMath(method))
        {
            return MathMethods.FunctionOf(method.Name, values.Count) is { } function
                ? _rules.Call(function, values, At(call))
                : Quantity.Unknown;
        }

        if (
            _formulas.Find(method, _cancellation)
                is { Definition: { Units: { } signature } formula, Member: var member }
            && (formula.Values.Count > 0 || StoredFormulas.Of(method, member) is not null)
        )
        {
            return CallFormula(formula, signature, member, arguments, values);
        }

        CheckArguments(arguments, values, method.Name);
        var source = call.Instance ?? arguments.FirstOrDefault()?.Value;
        var keepsUnit =
            method.Name
                is "AsSpan"
                    or "Slice"
                    or "ToArray"
                    or "ToList"
                    or "First"
                    or "Last"
                    or "Min"
                    or "Max"
                    or "Average"
                    or "GetValueOrDefault"
            && method.ContainingNamespace.ToString().StartsWith("System", StringComparison.Ordinal)
            && SymbolUnits.IsNumeric(source?.Type)
            && method.Parameters.All(parameter => parameter.Type.TypeKind != TypeKind.Delegate);
        return !keepsUnit ? _symbols.Of(method.ReducedFrom ?? method)
            : call.Instance is null ? values[0]
            : receiver;
    }

    private void CheckArguments(ImmutableArray<IArgumentOperation> arguments, List<Quantity> values, string callee)
    {
        var slips = new List<UnitSlip>();
        for (var k = 0; k < arguments.Length; k++)
        {
            var source = arguments[k].Value;
            if (arguments[k].Parameter is not { } parameter)
            {
                continue;
            }

            if (parameter.RefKind == RefKind.Out)
            {
                Assign(source, source, _symbols.Of(parameter));
            }
            else if (Compare(values[k], _symbols.Of(parameter)) is { } mismatch)
            {
                slips.Add(new(source, mismatch, mismatch.AtCall(callee, parameter.Name, Brief(source))));
            }
        }

        _found.AddRange(UnitSlip.Warnings(slips, Rules.OtherUnit));
    }

    private Quantity CallFormula(
        Definition formula,
        UnitSignature signature,
        GeneratedMember member,
        ImmutableArray<IArgumentOperation> arguments,
        List<Quantity> values
    )
    {
        var given = Enumerable
            .Range(0, arguments.Length)
            .Where(k => arguments[k].Parameter?.RefKind != RefKind.Out)
            .ToList();
        var units = new CallUnits(
            signature,
            [
                .. given.Select(
                    (k, position) =>
                        IsTemperature(formula, position) ? values[k] with { MayBeDifference = false } : values[k]
                ),
            ]
        );
        var slips = new List<UnitSlip>();
        for (var k = 0; k < units.Mismatches.Count; k++)
        {
            if (units.Mismatches[k] is { } mismatch)
            {
                var argument = arguments[given[k]].Value;
                var source = Elements(Plain(argument))?.ToList() is [var only] ? only : argument;
                slips.Add(
                    new(source, mismatch, mismatch.AtCall(formula.Name, formula.Parameters[k].Name, Brief(source)))
                );
            }
        }

        _found.AddRange(UnitSlip.Warnings(slips, Rules.OtherUnit));
        var inputs = Enumerable
            .Range(0, formula.Parameters.Count)
            .Where(k => !formula.Parameters[k].IsOption)
            .Select(k =>
                units.Mismatches.ElementAtOrDefault(k) is not null ? Quantity.Unknown
                : signature.IsScalable ? values[given[k]] with { IsBare = false }
                : Quantity.In(signature.Parameters.ElementAtOrDefault(k))
            )
            .ToList();
        var rows = Enumerable
            .Range(0, Math.Max(1, formula.Results.Count))
            .Select(k => (units.Results.ElementAtOrDefault(k) ?? Quantity.Unknown) with { Grounds = Grounds.Returned })
            .Select(result =>
                GeneratedMember
                    .Derivatives(member.Kind, inputs.Count)
                    .Select(by => by.Aggregate(result, (slope, k) => _rules.Multiply(slope, inputs[k], -1)))
                    .Prepend(result)
                    .ToList()
            )
            .ToList();
        var outputs = member.TakesSpans
            ? arguments.Skip(formula.Parameters.Count)
            : arguments.Where(argument => argument.Parameter?.RefKind == RefKind.Out);
        var cells = rows.SelectMany(row => row).ToList();
        foreach (
            var (output, result) in outputs.Zip(cells.Skip(cells.Count - outputs.Count()), (output, result) =>
                (Plain(output.Value), result)
            )
        )
        {
            Assign(output, output, result);
        }

        var returned = rows.Take(
                rows.Count - (member.TakesSpans || GeneratedMember.OrderOf(member.Kind) > 0 ? 0 : outputs.Count())
            )
            .Select(Pack)
            .ToList();
        return member.TakesSpans || member.IsTest || returned.Count == 0 ? Quantity.Unknown : Pack(returned);

        static Quantity Pack(List<Quantity> parts) =>
            parts.Count == 1 ? parts[0] : Quantity.Unknown with { Items = [.. parts.Select(part => ("", part))] };
    }

    private void Hand(
        IOperation source,
        Quantity value,
        Quantity wanted,
        Func<string, Mismatch, string> word,
        DiagnosticDescriptor? rule = null
    )
    {
        if (Compare(value, wanted) is { } mismatch)
        {
            _found.AddRange(
                UnitSlip.Warnings([new(source, mismatch, word(Brief(source), mismatch))], rule ?? Rules.OtherUnit)
            );
        }
    }
}
