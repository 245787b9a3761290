using System.Text;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

internal sealed partial class Binder
{
    // The formula at fault reports its own error.
    private static FormulaException BrokenCallee() => new(ErrorCode.None, "");

    private Node Value(NameExpr name)
    {
        if (_locals.TryGetValue(name.Name, out var local))
        {
            return local;
        }

        var dot = name.Name.IndexOf('.');
        if (dot > 0 && _locals.TryGetValue(name.Name.Substring(0, dot), out var tuple) && tuple.Op == Op.Tuple)
        {
            return Member(tuple, name with { Name = name.Name.Substring(dot + 1) });
        }

        // A translated C# body names a table where it means its handle.
        if (RoleOfHeld(name.Name) is { } role)
        {
            return declaration.Clauses[clause].IsCSharp
                ? HandleOf(name.Name)
                : throw new FormulaException(ErrorCode.UnusableName, Messages.Held(name.Name, role), name.Extent);
        }

        if (declaration.StateNames.FirstOrDefault(state => state.Name == name.Name) is { } read)
        {
            return AsRead(graph, Read(read), read.IsTruth);
        }

        return Resolve(name, null) switch
        {
            FailedTarget { YieldsToBuiltin: true } when Words.Truth(name.Name) is { } truth => graph.Truth(truth),
            ConstantTarget constant => graph.Constant(constant.Value),
            TableTarget table => graph.Make(Op.Table, [], table.Table),
            FormulaTarget constant => graph.Like(
                (constant.Callee.Define(cancellation) ?? throw BrokenCallee()).Value!,
                []
            ),
            FailedTarget { YieldsToBuiltin: true } when Words.Number(name.Name) is { } number => graph.Constant(number),
            FailedTarget { YieldsToBuiltin: true } when LookAlike(name.Name) is { } twin => twin,
            var failed => throw Unresolved(name, (FailedTarget)failed, called: false),
        };
    }

    private Node Call(CallExpr call)
    {
        var name = call.Target.Name;
        if (_locals.ContainsKey(name))
        {
            throw new FormulaException(ErrorCode.MissingOperator, Messages.NotCallable(name), call.Target.Extent);
        }

        if (CallHeld(call) is { } lookup)
        {
            return lookup;
        }

        var target = Resolve(call.Target, call.Arguments.Count, call.Overload);
        if (target is FormulaTarget formula)
        {
            return Expand(call, formula.Callee);
        }

        var failed = (FailedTarget)target;
        var isBuiltIn = failed.YieldsToBuiltin && !declaration.Clauses[clause].IsCSharp;
        if (isBuiltIn && Words.Forms.ContainsKey(name))
        {
            return Form(call);
        }

        var function = isBuiltIn ? Builtins.Find(name) : null;
        function = function == Builtins.Round && call.Arguments.Count == 2 ? Builtins.RoundToDigits : function;
        var arity = function?.Arity ?? -1;
        if (arity == call.Arguments.Count)
        {
            return Apply(function!, call.Arguments);
        }

        // Among commas that have a space after them, one between digits is a decimal comma.
        var isSpaced = call
            .Arguments.Zip(call.Arguments.Skip(1), (a, b) => b.Extent.Start - a.Extent.End)
            .Any(gap => gap > 1);
        if (
            function?.Choice is not null
            && call.Arguments.Count > 2
            && !(isSpaced && DecimalCommaIn(call.Arguments) is not null)
        )
        {
            return call.Arguments.Select(Number).Aggregate((a, b) => graph.Call(function, a, b));
        }

        if (
            (arity >= 0 || failed.Code == ErrorCode.WrongArgumentCount)
            && arity < call.Arguments.Count
            && DecimalCommaIn(call.Arguments) is { } comma
        )
        {
            throw comma;
        }

        throw arity < 0
            ? Unresolved(call.Target, failed, called: true)
            : new FormulaException(
                ErrorCode.WrongArgumentCount,
                Messages.Arity(name, arity, call.Arguments.Count),
                call.Target.Extent
            );
    }

    private Node Apply(Builtin function, EquatableArray<Expr> arguments) =>
        graph.Call(function, [.. arguments.Select(Number)]);

    private Target Resolve(NameExpr name, int? arguments, string? overload = null) =>
        targets.TryGetValue(new Reference(name.Name, arguments, overload), out var target)
            ? target
            : new FailedTarget(
                ErrorCode.UnknownName,
                $"'{name.Name}' has no value here. Formula text can mention only numeric and bool parameters, and "
                    + "a solve's "
                    + "start and bounds cannot use its unknown."
            );

    // A paper's μ and a keyboard's µ are different characters that mean the same.
    private Node? LookAlike(string name) =>
        _locals
            .Where(local => local.Key.Normalize(NormalizationForm.FormKC) == name.Normalize(NormalizationForm.FormKC))
            .ToList()
            is [var only]
            ? only.Value
            : null;

    private FormulaException? DecimalCommaIn(EquatableArray<Expr> items) =>
        declaration.Clauses[clause].IsCSharp
            ? null
            : items
                .Zip(items.Skip(1), (a, b) => TokenReader.DecimalComma(a.Extent, b.Extent, Text))
                .FirstOrDefault(error => error is not null);

    private FormulaException Unresolved(NameExpr name, FailedTarget failed, bool called)
    {
        if (declaration.Clauses[clause].IsCSharp)
        {
            return new(
                failed.Code is ErrorCode.UnusableName ? ErrorCode.UnsupportedCSharp : failed.Code,
                failed.Message.Length > 0 ? failed.Message : Messages.Unknown(name.Name, called, null),
                name.Extent
            );
        }

        if (called && failed.YieldsToBuiltin && name.Name.Split('.').Last() is "log" or "Log" or "LOG" or "lg")
        {
            return new(
                ErrorCode.AmbiguousLogarithm,
                $"'{name.Name}' is ambiguous. Write ln for the natural logarithm, or log10 for base 10.",
                name.Extent
            );
        }

        var visible = called
            ? Builtins.All.Select(function => function.Name).Concat(Words.Forms.Keys)
            : _locals.Keys.Append("pi");
        var message = !failed.YieldsToBuiltin
            ? null
            : Messages.Hint(name.Name, called)
                ?? (
                    failed.Code == ErrorCode.UnknownName && Spelling.Closest(name.Name, visible) is { } similar
                        ? Messages.Unknown(name.Name, called, similar)
                        : null
                );
        return new(message is null ? failed.Code : ErrorCode.UnknownName, message ?? failed.Message, name.Extent)
        {
            Elsewhere = failed.Elsewhere,
        };
    }
}
