using FormulaGen.Compiler.Evaluation;
using FormulaGen.Compiler.Graphs;
using FormulaGen.Generator.Reading;

namespace FormulaGen.Tests.Numerics;

public class RandomFormulaTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Generated_code_agrees_with_the_evaluator_and_with_dual_numbers(int seed)
    {
        var random = new Random(seed);
        var formulas = Enumerable.Range(0, 60).Select(index => RandomFormula.Make(random, 2 + (index % 4), [])).ToList();
        var build = Build.OfFile(Formulas.File("x, y", formulas.Select(formula => formula.Text)) + RandomFormula.Helpers);
        var type = build.Load();
        var compared = 0;
        foreach (var (index, formula) in formulas.Index())
        {
            var definition = DefinitionFormat.TryRead(Attributes.Stored(build.Output.GetTypeByMetadataName("F"), $"F{index}", 2));
            var evaluator = new Evaluator([definition.Value], new WorkBudget(long.MaxValue));
            double[][] rows = [.. Enumerable.Range(0, 21).Select(_ => new[] { (4 * random.NextDouble()) - 1, (3 * random.NextDouble()) - 0.5 })];
            var members = new Members(type, $"F{index}");
            foreach (var (row, actual) in rows.Zip(members.Consistent(rows)))
            {
                var (expected, at) = (formula.At(row[0], row[1]), $"{formula.Text} at {row[0]:R}, {row[1]:R}");
                Close.Identical(actual[0], members.Value(row), at);
                if (!double.IsNaN(expected.Noise + expected.Dx + expected.Dy))
                {
                    compared++;
                    Close.To(expected.Value, actual[0], 1e-11, at);
                    Close.To(evaluator.Run(row), actual[0], 1e-11, at);
                    Assert.True(
                        Math.Abs(expected.Dx - actual[1]) + Math.Abs(expected.Dy - actual[2]) <= 1e-9 * expected.SlopeSize,
                        $"{at}: {expected}, but got {actual[1]:R} and {actual[2]:R}"
                    );
                }
            }
        }

        Assert.InRange(compared, 400, int.MaxValue);
    }
}
