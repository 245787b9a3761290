using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Writes how a member gets its state: from its options, and from the formula's prelude.</summary>
internal sealed class StateReader(CodeWriter code, Declaration formula, CompiledFormula compiled, Identifiers names)
{
    // In doubles. More than this is borrowed from the shared pool.
    private const int MostOnStack = 256;

    private readonly Prelude? _prelude = compiled.Definition.Prelude;
    private readonly string _method = GeneratedMember.Kernel(formula) + "_Read";

    /// <summary>Whether the members have anything to do before they compute.</summary>
    public bool Exists => _prelude is not null || compiled.Numbered.StateSize > 0;

    /// <summary>Whether a member holds tables, which it must let go of however it ends.</summary>
    public bool HoldsTables =>
        formula.Parameters.Any(parameter => parameter.IsTable)
        || _prelude?.Lines.Any(line => line.Contains(CSharp.HoldTable)) == true;

    /// <summary>Whether some conditions depend on what the prelude reads.</summary>
    public bool Reads(IEnumerable<Node> conditions) =>
        Walk.Inputs(conditions)
            .Any(input =>
                input.Index >= names.Inputs.Length
                && input.Index < compiled.Numbered.Names.Count - compiled.Numbered.Options.Count
            );

    /// <summary>Brings the state into scope, and returns the statement that gives it back, if there is one.</summary>
    /// <param name="locals">The member's names.</param>
    /// <param name="count">For a span member: its number of elements.</param>
    /// <param name="runsPrelude">False where the options are enough.</param>
    public string? Begin(NameScope locals, string? count, bool runsPrelude = true)
    {
        if (!Exists)
        {
            return null;
        }

        var size = compiled.Numbered.StateSize;
        var options = compiled.Numbered.Options;
        var room = locals.Take("room");
        var reader = locals.Take("reader");
        var hasRows = _prelude?.Lines.Any(line => line.Contains(Prelude.State + ".Add(")) == true;
        code.Line(
                $"{CSharp.Span} {room} = stackalloc "
                    + $"double[{Numbers.Whole(hasRows ? MostOnStack / 2 : Math.Min(size, MostOnStack))}];"
            )
            .Line($"var {reader} = new FG::State({room}, {Numbers.Whole(size)});");
        for (var k = 0; k < options.Count; k++)
        {
            code.Line($"{reader}.Set({Numbers.Whole(size - options.Count + k)}, {NumberOf(options[k])});");
        }

        if (_prelude is not null && runsPrelude)
        {
            Call(locals, reader, count);
        }

        code.Line($"var {names.State} = {reader}.Numbers;").Gap();
        return $"{reader}.Release();";
    }

    /// <summary>A parameter as a double.</summary>
    public string NumberOf(int parameter) =>
        formula.Parameters[parameter].Role switch
        {
            Role.Input => names.Parameters[parameter],
            Role.Truth => $"{names.Parameters[parameter]} ? 1 : 0",
            Role.Curve or Role.Grid => CSharp.Hold(
                names.Parameters[parameter],
                formula.Parameters[parameter] is { IsRequired: true, Name: var name } ? name : null
            ),
            _ => "(double)" + names.Parameters[parameter],
        };

    /// <summary>Writes the prelude as a method of the user's type, where it can read what the body reads.</summary>
    public void WriteMethod()
    {
        if (_prelude is null)
        {
            return;
        }

        // A parameter of a primary constructor has no other name than its own, so nothing here may hide one.
        string[] own = [.. formula.Parameters.Select(parameter => parameter.Name + "_")];
        var parameters = formula.Parameters.Zip(own, (parameter, name) =>
            $"{(parameter.IsOption ? parameter.Type : CSharp.ReadOnlySpan)} {name}_"
        );
        var inputs = own.Where((_, k) => !formula.Parameters[k].IsOption).Select(name => name + "_");
        var modifier =
            formula.Instance is null ? "static "
            : formula.Instance.IsReadOnly ? "readonly "
            : "";
        code.Gap()
            .Line("// Runs what does not depend on the inputs: once for each call, and only what the body would reach.")
            .Line(
                "#pragma warning disable // It is the user's own code, which has drawn its warnings where it stands."
            );
        formula.Warnings.ToList().ForEach(attribute => code.Line(attribute));
        code.Open(
            $"private {modifier}void "
                + $"{_method}({CSharp.List([$"ref FG::State {Prelude.State}", "int count_", .. parameters])})"
        );
        foreach (var line in _prelude.Lines)
        {
            var text = Fill(line, (mark, number) => mark switch
                {
                    Mark.Option => own[number] + "_",
                    Mark.Reach => $"{GeneratedMember.Kernel(formula)}.Reaches{Numbers.Whole(number + 1)}"
                        + $"({CSharp.List([Prelude.State + ".Numbers", "count_", .. inputs])})",
                    _ => null,
                });
            if (text == "{")
            {
                code.Open();
            }
            else if (text == "}")
            {
                code.Close();
            }
            else
            {
                code.Line(text);
            }
        }

        code.Close();
    }

    /// <summary>Writes what the prelude calls in the formula's private class.</summary>
    public void WriteHelpers(PointBodies bodies)
    {
        foreach (var (test, index) in compiled.Range.Reaches.Select((test, index) => (test, index)))
        {
            var locals = names.Scope();
            var count = locals.Take("count");
            var i = locals.Take("i");
            var spans = names.Inputs.Select(input => locals.Take(input + "Span")).ToList();
            var varies = Walk.Inputs([compiled.Numbered.Reaches[index]]).Any(input => input.Index < spans.Count);
            var parameters = CSharp.List([
                $"{CSharp.ReadOnlySpan} {names.State}",
                "int " + count,
                .. spans.Select(span => $"{CSharp.ReadOnlySpan} {span}"),
            ]);
            code.Gap()
                .Line("// Whether the body gets to a read for any element.")
                .Line(CSharp.Optimize)
                .Open($"internal static bool Reaches{Numbers.Whole(index + 1)}({parameters})")
                .Open($"for (int {i} = 0; {i} < {(varies ? count : "1")}; {i}++)");
            for (var k = 0; k < spans.Count; k++)
            {
                code.Line($"double {names.Inputs[k]} = FG::State.At({spans[k]}, {i});");
            }

            code.If(
                    test.IsConstant ? $"{i} {(test.Is(1) ? ">=" : "<")} 0" : bodies.WriteTest(test, locals),
                    "return true;"
                )
                .Close()
                .Gap()
                .Line("return false;")
                .Close();
        }

        foreach (var accessor in (_prelude?.Accessors ?? []).Where(accessor => accessor.Hosts.Count == 0))
        {
            code.Gap().Line(Fill(accessor.Code));
        }
    }

    /// <summary>The parts of other types through which the prelude reads what is private to them.</summary>
    public string Foreign()
    {
        var parts = new CodeWriter();
        foreach (
            var host in (_prelude?.Accessors ?? [])
                .Where(accessor => accessor.Hosts.Count > 0)
                .GroupBy(accessor => accessor.Hosts)
        )
        {
            parts.Line("").Line($"// For {formula.Name}, which calls a method that reads these.");
            host.Key.ToList().ForEach(header => parts.Open(header));
            host.ToList().ForEach(accessor => parts.Line(Fill(accessor.Code)));
            host.Key.ToList().ForEach(_ => parts.Close());
        }

        return parts.Finish();
    }

    private string Fill(string text, Func<Mark, int, string?>? rule = null) =>
        Prelude.Fill(text, (mark, number) => mark switch
            {
                Mark.Slot => Numbers.Whole(number),
                Mark.Local => "",
                Mark.Unique => Fingerprint.Of([formula.Identity]).Substring(0, 8),
                Mark.Kernel => GeneratedMember.Kernel(formula),
                _ => rule?.Invoke(mark, number),
            });

    private void Call(NameScope locals, string reader, string? count)
    {
        var point = locals.Take("point");
        var next = 0;
        var arguments = formula.Parameters.Zip(names.Parameters, (parameter, name) =>
            parameter.IsOption || count is not null ? name : $"{point}.Slice({Numbers.Whole(next++)}, 1)"
        );
        var call = $"{_method}({CSharp.List(["ref " + reader, count ?? "1", .. arguments])});";
        if (count is null && names.Inputs.Length > 0)
        {
            code.Line($"{CSharp.Span} {point} = stackalloc double[] {{ {CSharp.List(names.Inputs)} }};");
        }

        code.Line(count is null ? call : $"if ({count} > 0) {call}");
    }
}
