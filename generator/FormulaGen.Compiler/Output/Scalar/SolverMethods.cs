using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>
/// Writes the scalar loops behind a formula's solves and loops, and the columns of its tables, each once, as other code
/// comes to call them.
/// </summary>
/// <param name="owner">The class of the methods.</param>
/// <param name="state">The name of the call's state.</param>
internal sealed class SolverMethods(string owner, string state)
{
    private const int LargestInlined = 60;

    private readonly List<Repetition> _repetitions = [];
    private readonly List<Table> _columns = [];

    /// <summary>The full name of a column. Vector code looks up none that scalar code does not.</summary>
    public string Column(Table column)
    {
        _columns.AddRange(_columns.Contains(column) ? [] : [column]);
        return $"{owner}.{ExpressionPrinter.NameOf(column)}";
    }

    /// <summary>The type of so many results.</summary>
    public static string TypeOf(int count) => Identifiers.Group([.. Enumerable.Repeat("double", count)]);

    /// <summary>The call for an iterate node, given the text of its operands.</summary>
    public string Call(Node node, IReadOnlyList<string> operands)
    {
        var repetition = (Repetition)node.Payload!;
        _repetitions.AddRange(_repetitions.Contains(repetition) ? [] : [repetition]);
        var arguments = operands
            .Skip(Repetition.Estimate)
            .Select(operand => repetition is Guess ? $"FG::Floats.Narrow({operand})" : operand);
        arguments = repetition is LoopPass { ReadsRows: true } ? arguments.Prepend(state) : arguments;
        var loop = $"{owner}.{NameOf(repetition)}({CSharp.List(arguments)})";
        return node[Repetition.Needed].Is(1)
            ? loop
            : $"({operands[Repetition.Needed]} ? {loop} : {operands[Repetition.Estimate]})";
    }

    // A loop can call others, which then join the list.
    public void WriteAll(CodeWriter code)
    {
        for (var index = 0; index < _repetitions.Count; index++)
        {
            if (_repetitions[index] is Guess guess)
            {
                Write(code.Gap(), guess);
            }
            else if (_repetitions[index] is LoopPass pass)
            {
                Write(code.Gap(), pass);
            }
            else if (_repetitions[index] is SystemIteration system)
            {
                Write(code.Gap(), system);
            }
            else
            {
                Write(code.Gap(), (Iteration)_repetitions[index]);
            }
        }

        foreach (var column in _columns)
        {
            code.Gap()
                .Line(
                    $"// A column of {Prose.Count(column.Count, "number")}, from {Numbers.Exact(column[0])} to "
                        + $"{Numbers.Exact(column[column.Count - 1])}, with four characters for each."
                )
                .Line($"internal static string {ExpressionPrinter.NameOf(column)} => {CSharp.Packed(column.Packed)};");
        }
    }

    private string NameOf(Repetition repetition) =>
        (
            repetition is Guess ? "Guess"
            : repetition is LoopPass ? "Loop"
            : "Solve"
        ) + Numbers.Whole(_repetitions.IndexOf(repetition) + 1);

    private void Write(CodeWriter code, Guess guess)
    {
        var names = new NameScope([owner]);
        string[] inputs = [.. guess.Names.Select(names.Take)];
        var x = inputs[Repetition.Estimate];
        var pass = names.Take("pass");
        var parameters = inputs.Skip(Repetition.Estimate).Select(input => "float " + input);
        code.Line($"// Takes {guess.Unknown} to about six digits, with the bits that the span members get.")
            .Line(Walk.Order([guess.Next]).Count <= LargestInlined ? CSharp.Inline : CSharp.Optimize)
            .Open($"internal static double {NameOf(guess)}({CSharp.List(parameters)})");
        if (guess.Steps > 1)
        {
            code.Open($"for (int {pass} = 0; {pass} < {Numbers.Whole(guess.Steps)}; {pass}++)");
        }

        var next = ScalarBody.Write(code, guess.Graph, [guess.Next], inputs, names, Dialect.ScalarFloats, this)[0];
        if (guess.Steps > 1)
        {
            code.LineIfAny(next == x ? null : $"{x} = {next};").Close().Gap();
        }

        code.Line($"return FG::Floats.Widen({(guess.Steps > 1 ? x : next)});").Close();
    }

    private void Write(CodeWriter code, LoopPass loop)
    {
        var names = new NameScope([owner, state]);
        string[] operands = [.. loop.Names.Take(loop.Names.Count - loop.RowLength).Select(names.Take)];
        var carried = operands.Skip(Repetition.Estimate).Take(loop.Carried.Count).ToList();
        var parameters = CSharp.Doubles(operands.Skip(Repetition.Estimate));
        parameters = loop.ReadsRows ? parameters.Prepend($"{CSharp.ReadOnlySpan} {state}") : parameters;
        var index = names.Take(loop.RowLength > 0 ? "row" : "pass");
        code.Line("// A loop of the body. It returns the values that it carries from pass to pass.")
            .Line(CSharp.Optimize)
            .Open($"internal static {TypeOf(carried.Count)} {NameOf(loop)}({CSharp.List(parameters)})")
            .Open(
                loop.RowLength > 0
                    ? $"for (int {index} = (int){operands[operands.Length - 1]}; "
                        + $"{index} != 0; {index} = (int){state}[{index}])"
                    : $"for (int {index} = 0; {index} < {Numbers.Whole(loop.Steps)}; {index}++)"
            );
        var row = Enumerable.Range(0, loop.RowLength).Select(k => $"{state}[{index} + {Numbers.Whole(k)}]");
        var next = ScalarBody.Write(code, loop.Graph, loop.Carried, [.. operands, .. row], names, Dialect.Scalar, this);
        var changed = Enumerable.Range(0, carried.Count).Where(k => next[k] != carried[k]).ToList();
        if (changed.Count > 0)
        {
            code.Line(
                $"{Identifiers.Group(changed.ConvertAll(k => carried[k]))} = "
                    + $"{Identifiers.Group(changed.ConvertAll(k => next[k]))};"
            );
        }

        if (loop.Exit is { } exit)
        {
            code.If(carried[exit] + " != 0", "break;");
        }

        code.Close().Gap().Line($"return {Identifiers.Group(carried)};").Close();
    }

    private void Write(CodeWriter code, Iteration iteration)
    {
        var names = new NameScope([owner]);
        string[] inputs = [.. iteration.Names.Select(names.Take)];
        var x = inputs[Repetition.Estimate];
        var backup = inputs[Iteration.Backup];
        var pass = names.Take("pass");
        code.Line(
                $"// Halley's method for {iteration.Unknown}, until a step is provably the last. "
                    + "NaN leaves it to the slow path."
            )
            .Line(CSharp.Optimize)
            .Open(
                "internal static double "
                    + $"{NameOf(iteration)}({CSharp.List(CSharp.Doubles(inputs.Skip(Repetition.Estimate)))})"
            )
            .Open(
                $"for (int {pass} = 0; {pass} < {Numbers.Whole(iteration.Steps)} && !(double.IsNaN({x}) && "
                    + $"double.IsNaN({backup})); {pass}++)"
            );
        Node[] roots = [iteration.Converged, iteration.Next, iteration.NextBackup];
        var results = ScalarBody.Write(code, iteration.Graph, roots, inputs, names, Dialect.Scalar, this);
        if (!iteration.Converged.IsConstant)
        {
            code.If(results[0], $"return {results[1]};");
        }

        code.Line($"({x}, {backup}) = ({results[1]}, {results[2]});").Close().Gap().Line("return double.NaN;").Close();
    }

    private void Write(CodeWriter code, SystemIteration system)
    {
        var names = new NameScope([owner]);
        string[] inputs = [.. system.Names.Select(names.Take)];
        var estimates = inputs.Skip(Repetition.Estimate).Take(system.State.Count).ToList();
        var pass = names.Take("pass");
        code.Line($"// Newton's method for {system.Unknown}, until a step is the last. NaN leaves it to the slow path.")
            .Line(CSharp.Optimize)
            .Open(
                $"internal static {TypeOf(system.Unknowns)} "
                    + $"{NameOf(system)}({CSharp.List(CSharp.Doubles(inputs.Skip(Repetition.Estimate)))})"
            )
            .Open(
                $"for (int {pass} = 0; {pass} < {Numbers.Whole(system.Steps)} "
                    + $"&& !double.IsNaN({estimates[0]}); {pass}++)"
            );
        var results = ScalarBody.Write(
            code,
            system.Graph,
            [system.Converged, .. system.State],
            inputs,
            names,
            Dialect.Scalar,
            this
        );
        if (!system.Converged.IsConstant)
        {
            code.If(results[0], $"return ({CSharp.List(results.Skip(1).Take(system.Unknowns))});");
        }

        code.Line($"({CSharp.List(estimates)}) = ({CSharp.List(results.Skip(1))});")
            .Close()
            .Gap()
            .Line($"return ({CSharp.List(Enumerable.Repeat("double.NaN", system.Unknowns))});")
            .Close();
    }
}
