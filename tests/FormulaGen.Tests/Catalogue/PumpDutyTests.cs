using PumpDuty;

namespace FormulaGen.Tests.Catalogue;

public sealed class PumpDutyTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    public void Dispose() => File.Delete(_file);

    // The flows were found with the Python libraries fluids, iapws and SciPy.
    [Theory]
    [InlineData(20, 134.72700392271125)]
    [InlineData(60, 135.76949641160027)]
    public void The_operating_point_is_found_from_either_kind_of_file(double temperature, double flow)
    {
        var text = Repository.Read("samples/PumpDuty/pump.csv");
        File.WriteAllText(
            _file,
            text.Replace(',', ';').Replace('.', ',').ReplaceLineEndings("\r\n"),
            System.Text.Encoding.UTF8
        );

        Close.To(flow, Line.OperatingFlow(temperature, PumpFile.Read(_file)), 1e-11);
        Close.To(
            flow,
            Line.OperatingFlow(temperature, PumpFile.Read(Path.Combine(Repository.Root, "samples/PumpDuty/pump.csv"))),
            1e-11
        );
    }

    [Theory]
    [InlineData(null, "no such file")]
    [InlineData("\n", "empty")]
    [InlineData("q,head\n0,1", "title starts with 'flow'")]
    [InlineData("flow,head\n0,52\n40,n/a", "row 2 below the header, the head is 'n/a'")]
    [InlineData("flow,head\n0,52\n40,50,5", "row 2 below the header, there are 3 columns")]
    [InlineData("flow;head\n0;52\n90;45\n40;50,5\n130;3", "row 3 (index 2), x = 40 follows 90")]
    [InlineData("Flow (gpm)\tHead (ft)\n0\t52\n40\t50", "gives the flow in gpm")]
    [InlineData("flow;head\n0;52", "at least 2 rows")]
    public void A_bad_file_is_named_by_its_cause_and_row(string? text, string says)
    {
        File.WriteAllText(_file, text);

        var error = Assert.Throws<InvalidDataException>(() => PumpFile.Read(text is null ? _file + ".missing" : _file));

        Assert.Contains(says, error.Message, StringComparison.Ordinal);
    }
}
