using FormulaGen.Analyzers.Lookup;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Analyzers.Flow.Summaries;

/// <summary>The calls from one that passes a value on, down to the one that has a range.</summary>
/// <param name="Method">What is called.</param>
/// <param name="Call">Where.</param>
/// <param name="Next">The call inside it, unless this is the last.</param>
internal sealed record Chain(string Method, SyntaxNode Call, Chain? Next)
{
    private const int MostNamed = 4;

    public int Length { get; } = 1 + (Next?.Length ?? 0);

    /// <summary>The call that has the range.</summary>
    public SyntaxNode Innermost { get; } = Next?.Innermost ?? Call;

    /// <summary>The first few calls of helpers.</summary>
    public IEnumerable<Chain> Links => Next is null ? [] : Following().Take(Math.Min(MostNamed, Length - 1));

    public string Route =>
        string.Join(" -> ", Links.Select(link => link.Method))
        + (Length - 1 > MostNamed ? $" and {Numbers.Whole(Length - 1 - MostNamed)} more" : "");

    private IEnumerable<Chain> Following()
    {
        for (var link = this; link is not null; link = link.Next)
        {
            yield return link;
        }
    }
}

/// <summary>A range that a method needs of what it is given, and the paths on which it does.</summary>
/// <param name="Method">The method with the range, which has only the conditions that concern the caller.</param>
/// <param name="Chain">How it is reached.</param>
/// <param name="Identity">Tells it from other methods.</param>
/// <param name="Observations">Each way in which it is reached.</param>
internal sealed record Need(RangedMethod Method, Chain Chain, string Identity, List<Observation> Observations);

/// <summary>What a caller has to know of a body, in that body's own symbols. It never changes.</summary>
/// <param name="Symbols">The symbols.</param>
/// <param name="Parameters">The symbol that each parameter started as.</param>
/// <param name="Origins">What each symbol stands for that other bodies can name too.</param>
internal sealed record Summary(
    Symbols Symbols,
    IReadOnlyList<Node> Parameters,
    IReadOnlyDictionary<Node, object> Origins
)
{
    /// <summary>The stated budget: the most operations in a value or a need that is passed to a caller.</summary>
    public const int Largest = 400;

    public const int MostNeeds = 16;

    public List<Diagnostic> Warnings { get; init; } = [];

    public List<Need> Needs { get; init; } = [];

    /// <summary>What it returns, if that is known.</summary>
    public Node? Result { get; init; }

    /// <summary>What holds once it has returned.</summary>
    public Node? Afterwards { get; init; }

    /// <summary>Some values and everything that they are made of, operands first. Null if that is too much.</summary>
    public static List<Node>? PartsOf(IEnumerable<Node> roots, Symbols symbols)
    {
        var seen = new HashSet<Node>();
        var pending = new Stack<Node>(roots);
        while (pending.Count > 0 && seen.Count <= Largest)
        {
            var node = pending.Pop();
            var sources =
                !seen.Add(node) ? []
                : node.IsInput ? symbols[node].Inputs.Concat(symbols[node].Members?.Values ?? [])
                : node.Operands;
            sources.ToList().ForEach(pending.Push);
        }

        return seen.Count > Largest ? null : [.. seen.OrderBy(node => node.Id)];
    }
}
