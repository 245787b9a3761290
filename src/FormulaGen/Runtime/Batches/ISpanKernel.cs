namespace FormulaGen.Runtime;

/// <summary>The code behind one span member, which <see cref="Sweep"/> hands the elements to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISpanKernel
{
    /// <summary>Computes the vectors of a block, for as long as it is sure of their results.</summary>
    /// <typeparam name="TWidth">The width.</typeparam>
    /// <returns>How many elements it has stored.</returns>
    long Vectors<TWidth>(ref Block<TWidth> block)
        where TWidth : struct;

    /// <summary>Computes one element by the scalar member, which gives the same bits and has the slow path.</summary>
    void Element(Row row);
}
