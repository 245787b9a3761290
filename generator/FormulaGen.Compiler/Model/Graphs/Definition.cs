namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// A formula or range with every name resolved and every call expanded. It does not change once built.
/// </summary>
/// <param name="Name">The name of the method.</param>
/// <param name="Parameters">The parameters.</param>
/// <param name="Value">The result, or null for an ordinary method.</param>
/// <param name="Conditions">The valid range.</param>
/// <param name="Source">Where it was published.</param>
public sealed record Definition(
    string Name,
    IReadOnlyList<Parameter> Parameters,
    Node? Value,
    IReadOnlyList<Condition> Conditions,
    string? Source
);

/// <param name="Name">The name, without any @.</param>
/// <param name="Default">The default value.</param>
/// <param name="Summary">The doc comment in a file.</param>
/// <param name="IsNumber">False for a parameter of an ordinary method that a range cannot mention.</param>
public sealed record Parameter(string Name, double? Default = null, string? Summary = null, bool IsNumber = true);

/// <summary>One of the conditions that a valid clause joins with &amp;&amp;.</summary>
/// <param name="Text">As written.</param>
/// <param name="Test">Whether it holds.</param>
/// <param name="Terms">The quantities that it compares, other than constants. Messages report their values.</param>
public sealed record Condition(string Text, Node Test, IReadOnlyList<Term> Terms)
{
    /// <summary>The indexes of the parameters that it mentions, with the one most to blame first.</summary>
    public IEnumerable<int> Parameters =>
        Walk.Inputs([.. Terms.Select(term => term.Value).Where(node => node.IsInput), Test]).Select(node => node.Index);
}

public sealed record Term(string Text, Node Value);
