using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Writes the body of each member of a formula, and the private class that they share.</summary>
internal sealed class MemberBodies
{
    private readonly CodeWriter _code;
    private readonly Declaration _formula;
    private readonly CompiledFormula _compiled;
    private readonly Identifiers _names;
    private readonly PointBodies _point;
    private readonly StateReader _state;
    private readonly SpanKernels _spans;

    // The methods of the private class that other code has come to call.
    private readonly SortedSet<MemberKind> _shared = [];

    public MemberBodies(CodeWriter code, Declaration formula, CompiledFormula compiled, Identifiers names)
    {
        _code = code;
        _formula = formula;
        _compiled = compiled;
        _names = names;
        _point = new PointBodies(code, compiled, names);
        _state = new StateReader(code, formula, compiled, names);
        _spans = new SpanKernels(formula, compiled, names, Element);
    }

    public string ValueOptions => IsDirect ? _point.ValueOptions : CSharp.Optimize;

    // Whether the members can do the work themselves, and be called for an element of a span.
    private bool IsDirect => _formula is { IsPlain: true, Members: MemberSet.Default } && !_state.Exists;

    public void Write(GeneratedMember member, string[] outputs)
    {
        if (_state.HoldsTables)
        {
            _code.Open("using (FG::Table.Scope())");
        }

        WriteStatements(member, outputs);
        if (_state.HoldsTables)
        {
            _code.Close();
        }
    }

    private void WriteStatements(GeneratedMember member, string[] outputs)
    {
        var locals = _names.Scope();
        Array.ForEach(outputs, output => locals.Take(output));
        if (member.Kind == MemberKind.IndexOfInvalid)
        {
            WriteIndexOfInvalid(locals);
        }
        else if (member.TakesSpans)
        {
            var lengths = outputs
                .Take(_formula.Results.Count > 1 ? outputs.Length : 1)
                .Select(output => output + ".Length");
            var release = _state.Begin(locals, lengths.Aggregate((a, b) => $"Sys::Math.Max({a}, {b})"));
            _spans.WriteBody(_code, member.Kind, outputs, locals);
            _code.LineIfAny(release);
        }
        else if (member.Kind == MemberKind.Checked)
        {
            WriteChecked(locals);
        }
        else if (IsDirect)
        {
            WritePoint(member.Kind);
        }
        else
        {
            var release = _state.Begin(
                locals,
                null,
                member.Kind != MemberKind.IsValid || _state.Reads(_compiled.Numbered.Conditions)
            );
            Return(locals, Shared(member.Kind, _names.State, _names.Inputs), release);
        }
    }

    /// <summary>Writes what follows the members, and returns what must stand outside their type.</summary>
    public string WriteKernel()
    {
        _state.WriteMethod();
        _code
            .Gap()
            .Line(
                "// Vectors takes a block of elements through short loops. Element computes one that they leave open."
            );

        // It calls the members, which may be obsolete.
        _formula.Warnings.ToList().ForEach(attribute => _code.Line(attribute));
        _code.Open($"private static class {GeneratedMember.Kernel(_formula)}");
        _spans.WriteAll(_code);
        foreach (var kind in _shared)
        {
            var type = kind == MemberKind.IsValid ? "bool" : _names.RowsType(kind);
            var parameters = CSharp
                .Doubles(_names.Inputs)
                .Prepend($"{CSharp.ReadOnlySpan} {_names.State}")
                .Skip(_point.HasState ? 0 : 1);
            _code
                .Gap()
                .Line("// For one point, with the bits that the span members give.")
                .Line(kind == MemberKind.Value ? _point.ValueOptions : CSharp.Optimize)
                .Open($"internal static {type} {kind}({CSharp.List(parameters)})");
            WritePoint(kind);
            _code.CloseMethod();
        }

        _state.WriteHelpers(_point);
        _point.WriteHelpers();
        _code.Close();
        return _state.Foreign();
    }

    // A C# body rounds as C# does, so it cannot stand in for the vector code.
    private string Element(MemberKind kind, string state, IEnumerable<string> inputs) =>
        !IsDirect || (kind == MemberKind.Value && _formula.Kind == DeclarationKind.CSharpBody)
            ? Shared(kind, state, inputs)
            : $"{SourceFile.FullName(_formula.Type)}."
                + $"{CSharp.Identifier(_formula.Name + GeneratedMember.SuffixOf(kind))}({CSharp.List(inputs)})";

    private string Shared(MemberKind kind, string state, IEnumerable<string> inputs)
    {
        _shared.Add(kind);
        return $"{_names.Kernel}.{kind}({CSharp.List(inputs.Prepend(state).Skip(_point.HasState ? 0 : 1))})";
    }

    private void WritePoint(MemberKind kind)
    {
        if (kind == MemberKind.Value)
        {
            _point.WriteValue();
        }
        else if (kind == MemberKind.IsValid)
        {
            _code.Line($"return {_point.WriteTest(_compiled.Range.IsValid, _names.Scope())};");
        }
        else
        {
            _point.WriteDerivatives(kind);
        }
    }

    private void Return(NameScope locals, string value, string? release)
    {
        if (release is null)
        {
            _code.Line($"return {value};");
            return;
        }

        var result = locals.Take("result");
        _code.Line($"var {result} = {value};").Line(release).Line($"return {result};");
    }

    private void WriteIndexOfInvalid(NameScope locals)
    {
        var count = locals.Take("count");
        var i = locals.Take("i");
        var length = _names.Inputs.Aggregate("1", (before, input) =>
            $"FG::Sweep.Length({before}, {input}, {CSharp.Quote(input.TrimStart('@'))})"
        );
        _code.Line($"int {count} = {length}, {i} = 0;");
        var release = _state.Begin(locals, count, _state.Reads(_compiled.Numbered.Conditions));
        var isValid = Element(
            MemberKind.IsValid,
            _names.State,
            _names.Inputs.Select(input => $"FG::State.At({input}, {i})")
        );
        _code
            .Line($"while ({i} < {count} && {isValid}) {i}++;")
            .LineIfAny(release)
            .Line($"return {i} < {count} ? {i} : -1;");
    }

    private void WriteChecked(NameScope locals)
    {
        var name = CSharp.Quote(_formula.Name);
        var conditions = _compiled.Definition.Conditions;
        var release =
            conditions.Count == 0 ? null : _state.Begin(locals, null, _state.Reads(_compiled.Numbered.Conditions));
        foreach (
            var (condition, broken) in conditions.Zip(_compiled.Range.Broken, (condition, broken) =>
                (condition, broken)
            )
        )
        {
            var mentioned = condition.Parameters.Where(index => index < _formula.Parameters.Count).ToList();
            var blamed = mentioned.Count == 0 ? null : _formula.Parameters[mentioned[0]].Name;
            var failure =
                $"throw FG::Failures.OutOfRange({name}, {CSharp.Quote(condition.Text)}, {CSharp.Quote(blamed)}, "
                + $"{Described(mentioned.OrderBy(index => index))});";

            // A literal true would make the compiler warn of unreachable code.
            if (!broken.Is(0))
            {
                _code.If(broken.IsConstant ? "double.IsNaN(double.NaN)" : _point.WriteTest(broken, locals), failure);
            }
        }

        _code.LineIfAny(release);
        WriteCall(
            locals.Take("result"),
            $"throw FG::Failures.NotANumber({name}, {Described(Enumerable.Range(0, _formula.Parameters.Count))})"
        );
    }

    private void WriteCall(string result, string failure)
    {
        var arguments = GeneratedMember.Value.WithOuts(_names.Parameters, _formula.Results, each =>
            "out " + CSharp.Identifier(each.Name)
        );
        var call = $"{_names.Callable(_formula.Name, _formula.Instance is null)}({CSharp.List(arguments)})";
        var returned = _formula.Results.Count == 0 ? 1 : _formula.Results.Count(each => each.Position is null);
        var parts = Enumerable
            .Range(1, returned)
            .Select(k => returned == 1 ? result : $"{result}.Item{Numbers.Whole(k)}")
            .Concat(
                _formula.Results.Where(each => each.Position is not null).Select(each => CSharp.Identifier(each.Name))
            );
        var isNaN = string.Join(" || ", parts.Select(part => $"double.IsNaN({part})"));
        if (returned == 0)
        {
            _code.Line(call + ";").If(isNaN, failure + ";");
        }
        else
        {
            _code.Line($"var {result} = {call};").Line($"return {isNaN} ? {failure} : {result};");
        }
    }

    private string Described(IEnumerable<int> parameters)
    {
        var numbers = parameters.Where(index => !_formula.Parameters[index].IsObject).ToList();
        var names = string.Join(" ", numbers.Select(index => _formula.Parameters[index].Name));
        return CSharp.List([CSharp.Quote(names), .. numbers.Select(_state.NumberOf)]);
    }
}
