using FormulaGen.Compiler.Binding;

namespace FormulaGen.Compiler.Emit.Members;

/// <summary>Writes the file of one formula: the signatures and docs of its members, around bodies that others write.</summary>
internal sealed class FormulaWriter
{
    private readonly Declaration _formula;
    private readonly CodeWriter _code;
    private readonly DocComments _docs;
    private readonly MemberBodies? _bodies;
    private readonly IReadOnlyList<Signature> _taken;
    private readonly string[] _inputs;

    private FormulaWriter(Declaration formula, BoundFormula? bound, IReadOnlyList<Signature> taken, CancellationToken cancellation)
    {
        (_formula, _taken) = (formula, taken);
        _code = SourceFile.Begin(formula.Type);
        _docs = new DocComments(_code, formula);
        _inputs = [.. formula.Parameters.Select(parameter => CSharp.Identifier(parameter.Name))];
        _bodies = bound is null ? null : new MemberBodies(_code, formula, bound, _inputs, cancellation);
    }

    private int Count => _inputs.Length;

    /// <param name="formula">The declaration.</param>
    /// <param name="bound">Its graph, or null to write members that only throw, so that callers draw no errors of their own.</param>
    /// <param name="taken">Members to leave out, because the type already has them.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static string Write(Declaration formula, BoundFormula? bound, IReadOnlyList<Signature> taken, CancellationToken cancellation)
    {
        var writer = new FormulaWriter(formula, bound, taken, cancellation);
        writer.WriteValue();
        if (formula.HasMembers)
        {
            writer.WriteGradient();
            writer.WriteSpans();
            writer.WriteChecks(bound?.Definition);
            writer._bodies?.WriteKernel();
        }

        return writer._code.Finish();
    }

    private string Doubles() =>
        CSharp.List(
            _formula.Parameters.Select(parameter =>
                $"double {CSharp.Identifier(parameter.Name)}{(parameter.Default is { } value ? " = " + CSharp.Number(value) : "")}"
            )
        );

    private void WriteValue()
    {
        var header = _formula.PartialSignature
            ?? (_formula is { Kind: DeclarationKind.FileFormula, HasMembers: true } ? Header("double", "", Doubles()) : null);
        if (header is not null)
        {
            Action docs =
                _formula.HasDocComment || !_formula.HasMembers
                    ? () => { }
            : () => _docs.Write(_docs.About.Length > 0 ? _docs.About.Trim() : $"Computes {_docs.Subject}.", []);
            Member(new(_formula.Name, Count), docs, _bodies?.ValueOptions, header, bodies => bodies.WriteValue());
        }
    }

    private void WriteGradient()
    {
        // C# has no tuple of one element.
        var type =
            Count == 0
                ? "double"
                : $"({CSharp.List(_formula.Parameters.Select(parameter => "double d_" + parameter.Name).Prepend("double Value"))})";
        Member(
            new(_formula.Name + MemberNames.Gradient, Count),
            () => _docs.Write($"Computes {_docs.Subject} and its exact partial derivatives.{_docs.About}", []),
            CSharp.Optimize,
            Header(type, MemberNames.Gradient, Doubles()),
            bodies => bodies.WriteGradient()
        );
    }

    private void WriteSpans()
    {
        const string Throws =
            "<exception cref=\"Sys::ArgumentException\">A span has the wrong length, or an output overlaps another span without being that very input.</exception>";
        var destination = new NameScope(_inputs).Take("destination");
        Member(
            new(_formula.Name, 0, Count, 1),
            () =>
                _docs.Write(
                    $"Computes many values of {_docs.Subject}, with SIMD.{_docs.About}",
                    [(destination, "Receives the values.")],
                    spans: true,
                    Throws
                ),
            CSharp.Optimize,
            Header("void", "", Spans([destination])),
            bodies => bodies.WriteSpan([destination], gradient: false)
        );

        var names = new NameScope(_inputs);
        string[] outputs = [names.Take("value"), .. _formula.Parameters.Select(parameter => names.Take("d_" + parameter.Name))];
        var texts = _formula
            .Parameters.Select(parameter => $"Receives the derivatives in {parameter.Name}, unless it is empty.")
            .Prepend("Receives the values.");
        Member(
            new(_formula.Name + MemberNames.Gradient, 0, Count, Count + 1),
            () =>
                _docs.Write(
                    $"Computes many values of {_docs.Subject} and their derivatives, with SIMD.{_docs.About}",
                    outputs.Zip(texts, (name, text) => (name, text)),
                    spans: true,
                    Throws
                ),
            CSharp.Optimize,
            Header("void", MemberNames.Gradient, Spans(outputs)),
            bodies => bodies.WriteSpan(outputs, gradient: true)
        );

        string Spans(string[] results) =>
            CSharp.List(
                _inputs.Select(input => $"{CSharp.ReadOnlySpan} {input}").Concat(results.Select(result => $"{CSharp.Span} {result}"))
            );
    }

    private void WriteChecks(Definition? definition)
    {
        Member(
            new(_formula.Name + MemberNames.IsValid, Count),
            () => _docs.Write($"Tells whether the arguments are in the valid range of {_docs.Subject}. False for NaN.", []),
            null,
            Header("bool", MemberNames.IsValid, Doubles()),
            bodies => bodies.WriteIsValid()
        );
        Member(
            new(_formula.Name + MemberNames.Checked, Count),
            () =>
                _docs.Write(
                    $"Computes {_docs.Subject} after checking its valid range.{_docs.About}",
                    [],
                    spans: false,
                    "<exception cref=\"Sys::ArgumentOutOfRangeException\">The arguments are outside the valid range.</exception>",
                    "<exception cref=\"Sys::ArithmeticException\">The result is NaN.</exception>"
                ),
            definition is null ? null : $"[FG::CompiledFormula({CSharp.Quote(DefinitionFormat.Write(definition))})]",
            Header("double", MemberNames.Checked, Doubles()),
            bodies => bodies.WriteChecked()
        );
    }

    private string Header(string type, string suffix, string parameters) =>
        $"{_formula.Accessibility} static {type} {CSharp.Identifier(_formula.Name + suffix)}({parameters})";

    private void Member(Signature signature, Action docs, string? attribute, string header, Action<MemberBodies> body)
    {
        if (_taken.Contains(signature))
        {
            return;
        }

        _code.Gap();
        docs();
        if (_bodies is null)
        {
            _code.Line($"{header} => throw FG::Failures.NotCompiled({CSharp.Quote(_formula.Name)});");
            return;
        }

        if (attribute is not null)
        {
            _code.Line(attribute);
        }

        _code.Open(header);
        body(_bodies);
        _code.Close();
    }
}
