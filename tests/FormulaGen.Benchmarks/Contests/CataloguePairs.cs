using FormulaGen.Benchmarks.Peers;
using FormulaGen.PipeFlow;

namespace FormulaGen.Benchmarks.Contests;

/// <summary>Each scalar member of the catalogue beside the same formula typed in C#.</summary>
internal static class CataloguePairs
{
    public static Dictionary<
        string,
        (FormulaInfo.ValueFunction Generated, FormulaInfo.ValueFunction Typed)
    > ByName { get; } =
        new()
        {
            [nameof(Friction.Laminar)] = (x => Friction.Laminar(x[0]), x => TypedCatalogue.Laminar(x[0])),
            [nameof(Friction.Blasius)] = (x => Friction.Blasius(x[0]), x => TypedCatalogue.Blasius(x[0])),
            [nameof(Friction.Prandtl)] = (x => Friction.Prandtl(x[0]), x => TypedCatalogue.Prandtl(x[0])),
            [nameof(Friction.VonKarman)] = (x => Friction.VonKarman(x[0]), x => TypedCatalogue.VonKarman(x[0])),
            [nameof(Friction.Colebrook)] = (
                x => Friction.Colebrook(x[0], x[1]),
                x => TypedCatalogue.Colebrook(x[0], x[1])
            ),
            [nameof(Friction.ColebrookVdi)] = (
                x => Friction.ColebrookVdi(x[0], x[1]),
                x => TypedCatalogue.ColebrookVdi(x[0], x[1])
            ),
            [nameof(Friction.ColebrookFreeSurface)] = (
                x => Friction.ColebrookFreeSurface(x[0], x[1]),
                x => TypedCatalogue.ColebrookFreeSurface(x[0], x[1])
            ),
            [nameof(Friction.AllRegimes)] = (
                x => Friction.AllRegimes(x[0], x[1]),
                x => TypedCatalogue.AllRegimes(x[0], x[1])
            ),
            [nameof(Friction.Moody)] = (x => Friction.Moody(x[0], x[1]), x => TypedCatalogue.Moody(x[0], x[1])),
            [nameof(Friction.Altshul)] = (x => Friction.Altshul(x[0], x[1]), x => TypedCatalogue.Altshul(x[0], x[1])),
            [nameof(Friction.Wood)] = (x => Friction.Wood(x[0], x[1]), x => TypedCatalogue.Wood(x[0], x[1])),
            [nameof(Friction.Eck)] = (x => Friction.Eck(x[0], x[1]), x => TypedCatalogue.Eck(x[0], x[1])),
            [nameof(Friction.Churchill1973)] = (
                x => Friction.Churchill1973(x[0], x[1]),
                x => TypedCatalogue.Churchill1973(x[0], x[1])
            ),
            [nameof(Friction.SwameeJain)] = (
                x => Friction.SwameeJain(x[0], x[1]),
                x => TypedCatalogue.SwameeJain(x[0], x[1])
            ),
            [nameof(Friction.Jain)] = (x => Friction.Jain(x[0], x[1]), x => TypedCatalogue.Jain(x[0], x[1])),
            [nameof(Friction.Churchill1977)] = (
                x => Friction.Churchill1977(x[0], x[1]),
                x => TypedCatalogue.Churchill1977(x[0], x[1])
            ),
            [nameof(Friction.Chen)] = (x => Friction.Chen(x[0], x[1]), x => TypedCatalogue.Chen(x[0], x[1])),
            [nameof(Friction.Round)] = (x => Friction.Round(x[0], x[1]), x => TypedCatalogue.Round(x[0], x[1])),
            [nameof(Friction.Shacham)] = (x => Friction.Shacham(x[0], x[1]), x => TypedCatalogue.Shacham(x[0], x[1])),
            [nameof(Friction.Barr)] = (x => Friction.Barr(x[0], x[1]), x => TypedCatalogue.Barr(x[0], x[1])),
            [nameof(Friction.ZigrangSylvester)] = (
                x => Friction.ZigrangSylvester(x[0], x[1]),
                x => TypedCatalogue.ZigrangSylvester(x[0], x[1])
            ),
            [nameof(Friction.ZigrangSylvesterShort)] = (
                x => Friction.ZigrangSylvesterShort(x[0], x[1]),
                x => TypedCatalogue.ZigrangSylvesterShort(x[0], x[1])
            ),
            [nameof(Friction.Haaland)] = (x => Friction.Haaland(x[0], x[1]), x => TypedCatalogue.Haaland(x[0], x[1])),
            [nameof(Friction.Serghides)] = (
                x => Friction.Serghides(x[0], x[1]),
                x => TypedCatalogue.Serghides(x[0], x[1])
            ),
            [nameof(Friction.SerghidesShort)] = (
                x => Friction.SerghidesShort(x[0], x[1]),
                x => TypedCatalogue.SerghidesShort(x[0], x[1])
            ),
            [nameof(Friction.Tsal)] = (x => Friction.Tsal(x[0], x[1]), x => TypedCatalogue.Tsal(x[0], x[1])),
            [nameof(Friction.Manadilli)] = (
                x => Friction.Manadilli(x[0], x[1]),
                x => TypedCatalogue.Manadilli(x[0], x[1])
            ),
            [nameof(Friction.Romeo)] = (x => Friction.Romeo(x[0], x[1]), x => TypedCatalogue.Romeo(x[0], x[1])),
            [nameof(Friction.SonnadGoudar)] = (
                x => Friction.SonnadGoudar(x[0], x[1]),
                x => TypedCatalogue.SonnadGoudar(x[0], x[1])
            ),
            [nameof(Friction.RaoKumar)] = (
                x => Friction.RaoKumar(x[0], x[1]),
                x => TypedCatalogue.RaoKumar(x[0], x[1])
            ),
            [nameof(Friction.RaoKumarCommercial)] = (
                x => Friction.RaoKumarCommercial(x[0], x[1]),
                x => TypedCatalogue.RaoKumarCommercial(x[0], x[1])
            ),
            [nameof(Friction.VatankhahKouchakzadeh)] = (
                x => Friction.VatankhahKouchakzadeh(x[0], x[1]),
                x => TypedCatalogue.VatankhahKouchakzadeh(x[0], x[1])
            ),
            [nameof(Friction.GoudarSonnad)] = (
                x => Friction.GoudarSonnad(x[0], x[1]),
                x => TypedCatalogue.GoudarSonnad(x[0], x[1])
            ),
            [nameof(Friction.Buzzelli)] = (
                x => Friction.Buzzelli(x[0], x[1]),
                x => TypedCatalogue.Buzzelli(x[0], x[1])
            ),
            [nameof(Friction.AvciKaragoz)] = (
                x => Friction.AvciKaragoz(x[0], x[1]),
                x => TypedCatalogue.AvciKaragoz(x[0], x[1])
            ),
            [nameof(Friction.Papaevangelou)] = (
                x => Friction.Papaevangelou(x[0], x[1]),
                x => TypedCatalogue.Papaevangelou(x[0], x[1])
            ),
            [nameof(Friction.Brkic)] = (x => Friction.Brkic(x[0], x[1]), x => TypedCatalogue.Brkic(x[0], x[1])),
            [nameof(Friction.BrkicPower)] = (
                x => Friction.BrkicPower(x[0], x[1]),
                x => TypedCatalogue.BrkicPower(x[0], x[1])
            ),
            [nameof(Friction.Fang)] = (x => Friction.Fang(x[0], x[1]), x => TypedCatalogue.Fang(x[0], x[1])),
            [nameof(Friction.AchourAmaraShearReynolds)] = (
                x => Friction.AchourAmaraShearReynolds(x[0], x[1]),
                x => TypedCatalogue.AchourAmaraShearReynolds(x[0], x[1])
            ),
            [nameof(Friction.AchourAmara)] = (
                x => Friction.AchourAmara(x[0], x[1]),
                x => TypedCatalogue.AchourAmara(x[0], x[1])
            ),
            [nameof(Friction.AchourAmaraRefined)] = (
                x => Friction.AchourAmaraRefined(x[0], x[1]),
                x => TypedCatalogue.AchourAmaraRefined(x[0], x[1])
            ),
            [nameof(Pipe.Reynolds)] = (
                x => Pipe.Reynolds(x[0], x[1], x[2]),
                x => TypedCatalogue.Reynolds(x[0], x[1], x[2])
            ),
            [nameof(Pipe.ReynoldsDynamic)] = (
                x => Pipe.ReynoldsDynamic(x[0], x[1], x[2], x[3]),
                x => TypedCatalogue.ReynoldsDynamic(x[0], x[1], x[2], x[3])
            ),
            [nameof(Pipe.Fanning)] = (x => Pipe.Fanning(x[0]), x => TypedCatalogue.Fanning(x[0])),
            [nameof(Pipe.PressureDrop)] = (
                x => Pipe.PressureDrop(x[0], x[1], x[2], x[3], x[4]),
                x => TypedCatalogue.PressureDrop(x[0], x[1], x[2], x[3], x[4])
            ),
            [nameof(Pipe.HeadLoss)] = (
                x => Pipe.HeadLoss(x[0], x[1], x[2], x[3], x[4]),
                x => TypedCatalogue.HeadLoss(x[0], x[1], x[2], x[3], x[4])
            ),
            [nameof(Pipe.Discharge)] = (
                x => Pipe.Discharge(x[0], x[1], x[2], x[3], x[4]),
                x => TypedCatalogue.Discharge(x[0], x[1], x[2], x[3], x[4])
            ),
            [nameof(Pipe.Diameter)] = (
                x => Pipe.Diameter(x[0], x[1], x[2], x[3], x[4]),
                x => TypedCatalogue.Diameter(x[0], x[1], x[2], x[3], x[4])
            ),
            [nameof(Pipe.ShearReynolds)] = (
                x => Pipe.ShearReynolds(x[0], x[1], x[2]),
                x => TypedCatalogue.ShearReynolds(x[0], x[1], x[2])
            ),
            [nameof(Pipe.ChannelDischarge)] = (
                x => Pipe.ChannelDischarge(x[0], x[1], x[2], x[3], x[4]),
                x => TypedCatalogue.ChannelDischarge(x[0], x[1], x[2], x[3], x[4])
            ),
            [nameof(Pipe.ShearVelocity)] = (
                x => Pipe.ShearVelocity(x[0], x[1], x[2]),
                x => TypedCatalogue.ShearVelocity(x[0], x[1], x[2])
            ),
            [nameof(Pipe.HazenWilliamsVelocity)] = (
                x => Pipe.HazenWilliamsVelocity(x[0], x[1], x[2]),
                x => TypedCatalogue.HazenWilliamsVelocity(x[0], x[1], x[2])
            ),
            [nameof(Pipe.HazenWilliamsCoefficient)] = (
                x => Pipe.HazenWilliamsCoefficient(x[0], x[1], x[2], x[3]),
                x => TypedCatalogue.HazenWilliamsCoefficient(x[0], x[1], x[2], x[3])
            ),
            [nameof(Coil.CurvatureRadius)] = (
                x => Coil.CurvatureRadius(x[0], x[1]),
                x => TypedCatalogue.CurvatureRadius(x[0], x[1])
            ),
            [nameof(Coil.ItoTransition)] = (
                x => Coil.ItoTransition(x[0], x[1]),
                x => TypedCatalogue.ItoTransition(x[0], x[1])
            ),
            [nameof(Coil.MishraGupta)] = (
                x => Coil.MishraGupta(x[0], x[1], x[2], x[3]),
                x => TypedCatalogue.MishraGupta(x[0], x[1], x[2], x[3])
            ),
        };
}
