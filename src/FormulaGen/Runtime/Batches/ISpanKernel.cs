namespace FormulaGen.Runtime;

/// <summary>The code behind one span member, which <see cref="Sweep"/> hands the elements to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISpanKernel
{
    /// <summary>Computes the vectors of a block.</summary>
    /// <typeparam name="TWidth">The width.</typeparam>
    /// <returns>
    /// How many elements it has stored, counting from the first. If it has stored all but left some open, it returns
    /// what <see cref="Doubts"/> gives.
    /// </returns>
    long Vectors<TWidth>(ref Block<TWidth> block)
        where TWidth : struct;

    /// <summary>Computes one element by the scalar member, which gives the same bits and has the slow path.</summary>
    void Element(Row row);
}
