using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>A claim depends on a field or property whose value a build cannot know.</summary>
public sealed class UnknownStateException : Exception;

// A call of a formula is expanded in place, and what it reads once for each call joins the caller's prelude.
internal sealed partial class Binder
{
    private Node Expand(CallExpr call, Callee callee)
    {
        if (ExpandsCalls && callee.ProblemForCallers(cancellation) is { } problem)
        {
            var message = Messages.InHelper(callee.Name, problem.Message);
            var isLastLink = problem.Spot.Path is not null && declaration.Kind != DeclarationKind.Helper;
            throw new FormulaException(
                problem.Code,
                isLastLink ? Messages.InHelper(declaration.Name, message) : message,
                call.Target.Extent
            )
            {
                Elsewhere = problem.Spot.Path is null ? null : problem.Spot,
            };
        }

        Node[] given = [.. callee.Parameters.Select((parameter, index) => Argument(call, parameter, index))];
        if (!ExpandsCalls)
        {
            return Pack(
                [.. Enumerable.Range(0, Math.Max(1, callee.Results.Count)).Select(_ => graph.Unknown())],
                callee
            );
        }

        if (callee.IsOverridable && prelude is not null)
        {
            throw Refused(
                call,
                $"'{callee.Name}' is virtual, so the build cannot know which body gets the inputs. Seal the "
                    + "method or its class, or call a non-virtual method that has the body."
            );
        }

        var definition = callee.Define(cancellation) ?? throw BrokenCallee();
        definition = prelude is null ? definition.ForChecks(assumes: true) : definition;
        if (definition.Values.Count == 0)
        {
            throw prelude is null
                ? new UnknownStateException()
                : Refused(
                    call,
                    $"'{callee.Name}' reads fields or properties in another assembly, which cannot be done from "
                        + "here. Call it from C#, and pass its result as a parameter."
                );
        }

        Node[] slots = definition.Prelude is null ? [] : prelude!.Reserve(definition.Prelude);
        Node[] arguments = [.. given, .. slots];
        var copies = Walk.Map<Node>([.. definition.Values, .. definition.Reaches], (node, operands) =>
            node.IsInput
                ? arguments[node.Index]
                : Note(
                    call.Extent,
                    _extrapolating && node.Function is { } function
                        ? graph.Call(Lookups.Extrapolating(function), operands)
                        : graph.Like(node, operands)
                )
        );
        if (definition.Prelude is { } reads)
        {
            CheckAccess(call, callee, reads);
            prelude!.Embed(reads, slots, [.. copies.Skip(definition.Values.Count)], Reached(), index =>
                OptionCode(call, callee.Parameters[index], given[index])
            );
        }

        if (!_extrapolating && !declaration.Clauses[clause].IsCSharp)
        {
            trace.Calls.Add(
                new CallSite(
                    callee,
                    given,
                    definition.Value is null ? graph.Constant(0) : copies[0],
                    [.. _guards],
                    declaration.SpotOf(clause, call.Extent)
                )
            );
        }

        return graph.Name(
            Pack([.. copies.Take(definition.Values.Count)], callee),
            char.ToLowerInvariant(callee.Name[0]) + callee.Name.Substring(1)
        );
    }

    private static FormulaException Refused(CallExpr call, string message) =>
        new(ErrorCode.UnusableName, message, call.Target.Extent);

    private Node Pack(Node[] values, Callee callee) =>
        values.Length == 1 ? values[0] : Tuple(values, [.. callee.Results.Select(result => result.Name)]);

    private Node Argument(CallExpr call, Parameter parameter, int index)
    {
        var labelled = call.Labels.ToList().IndexOf(parameter.Name);
        var expr =
            labelled >= 0 ? call.Arguments[labelled]
            : index < call.Arguments.Count && (call.Labels.Count == 0 || call.Labels[index] is null)
                ? call.Arguments[index]
            : null;
        if (expr is null)
        {
            return graph.Constant(
                parameter.Default
                    ?? throw new FormulaException(
                        ErrorCode.WrongArgumentCount,
                        $"This call has no argument for '{parameter.Name}'. Add one.",
                        call.Extent
                    )
            );
        }

        switch (parameter.Role)
        {
            case Role.Input:
                return Number(expr);
            case Role.Truth:
                var holds = Condition(expr);
                return holds.Op == Op.Equal && IsOption(holds[0], Role.Truth)
                    ? holds[0]
                    : graph.Select(holds, graph.Constant(1), graph.Constant(0));
            case Role.Curve or Role.Grid:
                return HeldArgument(expr, parameter);
            case Role.Opaque:
                var own = declaration
                    .Parameters.ToList()
                    .FindIndex(other => other.Name == (expr as NameExpr)?.Name && other.Type == parameter.Type);
                return own >= 0
                    ? graph.Parameter(own)
                    : throw new FormulaException(
                        ErrorCode.UnusableName,
                        $"Formula text can pass only a parameter of the same type for '{parameter.Name}'. Add "
                            + "one, or write this formula as a C# body.",
                        expr.Extent
                    );
            default:
                var number = Number(expr);
                return declaration.Clauses[clause].IsCSharp || IsWhole(number)
                    ? number
                    : throw new FormulaException(
                        ErrorCode.UnusableName,
                        $"'{parameter.Name}' takes a whole number, and this need not be one. Round it, as in round(x).",
                        expr.Extent
                    );
        }
    }

    private bool IsOption(Node node, Role role) =>
        node.IsInput
        && node.Index >= 0
        && node.Index < declaration.Parameters.Count
        && declaration.Parameters[node.Index].Role == role;

    private bool IsWhole(Node number) => Walk.Map<bool>([number], (node, whole) => node.Op switch
            {
                Op.Constant => node.Value % 1 == 0,
                Op.Parameter => !IsOption(node, Role.Input),
                Op.Add or Op.Subtract or Op.Multiply or Op.Negate => whole.All(operand => operand),
                Op.Select => whole[1] && whole[2],
                Op.Call => node.Function! is { Conditioning: Conditioning.Stepped, IsLookup: false }
                    || (
                        node.Function is { IsLookup: false, Name: not "sqrt" }
                        && node.Function.Has(Traits.Exact)
                        && whole.All(operand => operand)
                    ),
                _ => false,
            })[0];

    private void CheckAccess(CallExpr call, Callee callee, Prelude reads)
    {
        var isOwn = !call.Target.Name.Contains('.') || callee.Type == declaration.Type.Key;
        if (!callee.IsStatic && (declaration.Instance is null || !isOwn))
        {
            throw Refused(
                call,
                $"'{callee.Name}' reads its object, and there is none here. Call it from an instance method of "
                    + "its type."
            );
        }

        if (reads.IsPrivate && !declaration.Type.Keys.Contains(callee.Type))
        {
            throw Refused(
                call,
                $"'{callee.Name}' reads members that only {callee.Type} can. Make them internal, or write both as "
                    + "C# bodies."
            );
        }
    }

    private string OptionCode(CallExpr call, Parameter parameter, Node argument) =>
        argument switch
        {
            { IsInput: true, Index: var index } when parameter.IsTable && index >= declaration.Parameters.Count =>
                $"FG::Table.Held<{parameter.Type}>({Prelude.State}.Numbers"
                    + $"[{Prelude.Write(Mark.Slot, index - declaration.Parameters.Count)}])",
            { IsConstant: true } when parameter.Role == Role.Truth => argument.Is(1) ? "true" : "false",
            { IsConstant: true } => $"unchecked(({parameter.Type})({Numbers.Whole((long)argument.Value)}))",
            _ when IsOption(argument, parameter.Role) =>
                $"(({parameter.Type}){Prelude.Write(Mark.Option, argument.Index)})",
            _ => throw Refused(
                call,
                $"'{parameter.Name}' decides what this call reads, so it must be a constant or a parameter. Pass "
                    + "one, or write both as C# bodies."
            ),
        };

    private Node Read(StateName name) =>
        name.Constant is { } value ? graph.Constant(value)
        : prelude is not null ? prelude.Read(name, Reached())
        : name.Initial is { } initial ? graph.Constant(initial)
        : ExpandsCalls ? throw new UnknownStateException()
        : graph.Unknown();

    // Whether a solve reaches a place depends on the steps that it takes, so a condition on its unknown is left out.
    private Node Reached() => graph.All(_guards.Where(guard => Walk.Inputs([guard]).All(input => input.Index >= 0)));
}
