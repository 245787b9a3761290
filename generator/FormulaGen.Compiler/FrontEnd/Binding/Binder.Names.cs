using System.Text;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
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

        return Resolve(name, null) switch
        {
            ConstantTarget constant => graph.Constant(constant.Value),
            FormulaTarget constant => graph.Constant(
                (constant.Callee.Define(cancellation) ?? throw BrokenCallee()).Value!.Value
            ),
            FailedTarget { YieldsToBuiltin: true } when Words.IsPi(name.Name) => graph.Constant(Math.PI),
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

        var target = Resolve(call.Target, call.Arguments.Count);
        if (target is FormulaTarget formula)
        {
            return Expand(call, formula.Callee);
        }

        var failed = (FailedTarget)target;
        var function = failed.YieldsToBuiltin && !declaration.Clauses[clause].IsCSharp ? Builtins.Find(name) : null;
        var arity = function?.Arity ?? (failed.YieldsToBuiltin && name == Words.Extrapolate ? 1 : -1);
        if (arity == call.Arguments.Count)
        {
            return function is null ? Quietly(call.Arguments[0]) : Apply(function, call.Arguments);
        }

        if (
            (arity >= 0 || failed.Code == ErrorCode.WrongArgumentCount)
            && arity < call.Arguments.Count
            && DecimalCommaIn(call) is { } comma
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

    private Node Expand(CallExpr call, Callee callee)
    {
        Node[] given = [.. call.Arguments.Select(Number)];
        if (!ExpandsCalls)
        {
            return graph.Unknown();
        }

        if (callee.ProblemForCallers(cancellation) is { } problem)
        {
            throw new FormulaException(
                problem.Code,
                Messages.InHelper(callee.Name, problem.Message),
                call.Target.Extent
            );
        }

        var definition = callee.Define(cancellation) ?? throw BrokenCallee();
        var arguments = callee
            .Parameters.Select(
                (parameter, index) =>
                {
                    var labelled = call.Labels.ToList().IndexOf(parameter.Name);
                    return labelled >= 0 ? given[labelled]
                        : index < given.Length && (call.Labels.Count == 0 || call.Labels[index] is null) ? given[index]
                        : graph.Constant(
                            parameter.Default
                                ?? throw new FormulaException(
                                    ErrorCode.WrongArgumentCount,
                                    $"This call has no argument for '{parameter.Name}'. Add one.",
                                    call.Extent
                                )
                        );
                }
            )
            .ToArray();

        var result = Walk.Map<Node>([definition.Value!], (node, operands) =>
            node.IsInput ? arguments[node.Index] : Note(call.Extent, graph.Like(node, operands))
        )[0];
        if (!_extrapolating && !declaration.Clauses[clause].IsCSharp)
        {
            trace.Calls.Add(
                new CallSite(callee, arguments, result, [.. _guards], declaration.SpotOf(clause, call.Extent))
            );
        }

        return graph.Name(result, char.ToLowerInvariant(callee.Name[0]) + callee.Name.Substring(1));
    }

    private Target Resolve(NameExpr name, int? arguments) =>
        targets.TryGetValue(new Reference(name.Name, arguments), out var target)
            ? target
            : new FailedTarget(
                ErrorCode.UnknownName,
                $"'{name.Name}' has no value here. A range can mention only numeric parameters, and a solve's "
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

    private FormulaException? DecimalCommaIn(CallExpr call) =>
        declaration.Clauses[clause].IsCSharp
            ? null
            : call
                .Arguments.Zip(call.Arguments.Skip(1), (a, b) => TokenReader.DecimalComma(a.Extent, b.Extent, Text))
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
            ? Builtins.All.Select(function => function.Name).Append(Words.Extrapolate)
            : _locals.Keys.Append("pi");
        var message = !failed.YieldsToBuiltin
            ? null
            : Messages.Hint(name.Name, called)
                ?? (
                    failed.Code == ErrorCode.UnknownName && Spelling.Closest(name.Name, visible) is { } similar
                        ? Messages.Unknown(name.Name, called, similar)
                        : null
                );
        return new(message is null ? failed.Code : ErrorCode.UnknownName, message ?? failed.Message, name.Extent);
    }
}
