using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Lowering;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Passes.Scheduling;

/// <summary>
/// Plans the span members. Each stores every element, and leaves open those that it is not sure of: an open value is
/// NaN, and an open derivative is not finite.
/// </summary>
/// <param name="formula">The formula.</param>
/// <param name="specialCases">Its special cases, if it has any.</param>
/// <param name="needed">A bit for each input whose NaN makes all outputs of an open element NaN.</param>
internal sealed class SpanPrograms(LoweredFormula formula, SpecialCaseCode? specialCases, long needed)
{
    // Past this many values alive at once, the scratch space would be too large for the stack.
    private const int MostSlots = 1024;

    // In operations. Around a loop that ends itself, functions run lane by lane and every lane waits for the slowest.
    // A large formula of that kind gains too little from vector code to pay for compiling it.
    private const int LargestAroundLoop = 300;

    // In doubles: the scratch space, and the widest vector.
    private const int MostScratch = 7168;
    private const int Grain = 8;

    private readonly Dictionary<(Node, int), int> _slots = [];

    private bool HasOneResult => formula.Results.Count == 1;

    /// <param name="isWanted">For each order of derivatives, whether it has a span member.</param>
    public ScheduledFormula Schedule(IEnumerable<bool> isWanted)
    {
        // The members with more outputs choose their slots first, and leave room for those of the others.
        var programs = isWanted
            .Select((wanted, order) => (wanted, order))
            .Reverse()
            .Select(each => each.wanted ? Program(each.order) : null)
            .ToList();
        programs.Reverse();
        if (programs is [{ } values, { } gradients, ..])
        {
            programs[0] = StageSharing.Share(values, gradients);
        }

        var slots = programs.Max(program => program?.Slots) ?? 0;
        return new(formula, specialCases, programs, BlockLength(slots + formula.Inputs));
    }

    // Longer blocks spread the cost of each call, until their columns no longer fit the first-level cache.
    private static int BlockLength(int columns) =>
        columns switch
        {
            <= 6 => 512,
            <= 20 => 256,
            <= 30 => 128,
            _ => Math.Max(Grain, Math.Min(64, MostScratch / columns) & -Grain),
        };

    // The sizes of the inputs are tested for a whole block at once, which is far cheaper.
    private List<Node> SizedInputs =>
        [.. Walk.Conjuncts(formula.Results[0].Sure).Where(IsSizeTest).Select(test => test[0])];

    private bool IsSizeTest(Node test) => test.Op == Op.Ordinary && test[0].Index < formula.Inputs;

    private IEnumerable<Node> LaneTests(LoweredResult result) =>
        Walk.Conjuncts(result.Sure).Where(test => !test.Is(1) && !IsSizeTest(test));

    private VectorProgram? Program(int order)
    {
        var slots = new ColumnSlots(_slots);
        var results = formula.Results.SelectMany(result => Outputs(result, order)).ToList();
        var nodes = Walk.Deep(results.Select(output => output.Node));
        if (nodes.Count > LargestAroundLoop && nodes.Exists(node => node.Payload is LoopBody { Exit: not null }))
        {
            return null;
        }

        var outputs = LoopLowering
            .Lower(formula.Graph, results.ConvertAll(output => output.Node))
            .Select((node, index) => new SpanOutput(index, node, results[index].CanBeOpen))
            .ToList();
        var stages = Scheduler.Stages(
            formula.Graph,
            outputs,
            HasOneResult ? 1 : 0,
            formula.Inputs,
            PlaceOf,
            slots,
            SizedInputs
        );
        var isValueExact = HasOneResult && !LaneTests(formula.Results[0]).Any();
        var canBeOpen = outputs.Exists(output => output.CanBeOpen);
        var special = canBeOpen ? SpecialCases(order, slots) : null;

        // The runtime cuts a call into blocks, and copies inputs that are overwritten in place, only for a kernel that
        // asks for at least one column.
        var columns = Math.Max(slots.Count, canBeOpen || SizedInputs.Count > 0 || stages.Count > 1 ? 1 : 0);
        return columns > MostSlots
            ? null
            : new VectorProgram(new(stages, isValueExact ? null : needed, false), special, columns);
    }

    private IEnumerable<(Node Node, bool CanBeOpen)> Outputs(LoweredResult result, int order)
    {
        var g = formula.Graph;

        // A test for NaN is needless if that NaN would reach the value anyway.
        var shown = Strictness.NumbersWith(result.Value);
        var tests = LaneTests(result)
            .Where(test => !(test.Op == Op.Equal && test[0] == test[1] && shown.Contains(test[0])));
        var value = g.Name(g.NaNUnless(g.All(tests), result.Value), "resultOrNaN");
        var derivatives = result.UpTo(order, formula.Inputs);
        var atRisk = new HashSet<Node>(result.AtRisk(derivatives));

        // With several results a caller may skip a value. So each derivative is made NaN where its value is, to show
        // that the element is open.
        return derivatives
            .Select(each => HasOneResult ? (each, atRisk.Contains(each)) : (g.NaNUnless(g.IsNumber(value), each), true))
            .Prepend((value, derivatives.Count > 0 || LaneTests(result).Any()));
    }

    // Second derivatives have no special cases, so a Hessian leaves its open elements to the scalar member.
    private StageList? SpecialCases(int order, ColumnSlots slots)
    {
        if (specialCases is null || order > 1 || !formula.Results.Where((_, k) => specialCases.Covers(k, order)).Any())
        {
            return null;
        }

        var each = order == 0 ? 1 : specialCases.Results[0].Count;
        var outputs = specialCases.Results.SelectMany(row => row.Take(each)).ToList();
        var stages = Scheduler.Stages(
            specialCases.Graph,
            [
                .. outputs.Select(
                    (output, index) => new SpanOutput(index, output.After, CanBeOpen: true, IsLast: index % each == 0)
                ),
            ],
            HasOneResult ? 1 : 0,
            repeatable: 0,
            parameter =>
                outputs.FindIndex(output => output.Before == parameter) is >= 0 and var k
                    ? new Destination(k)
                    : PlaceOf(parameter),
            slots,
            sized: []
        );
        return new StageList(stages, null, AreSpecialCases: true);
    }

    private Place PlaceOf(Node parameter) =>
        parameter.Index < formula.Inputs ? new Argument(parameter.Index) : new Slot(parameter.Index - formula.Inputs);
}
