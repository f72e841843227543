using System.CommandLine;
using DecentralizedMarket.Cli;
using DecentralizedMarket.Cli.Verbs;
using DecentralizedMarket.Experiments.Files;
using DecentralizedMarket.Experiments.Text;

args = StandardStreams.Open(args);
FileSizeSignal.Ignore();

var root = new RootCommand(
    "Simulate and study learning in matching markets. Try `dmarket init`, then `dmarket run market.conf`.")
{
    new InitVerb(), new RunVerb(), new SolveVerb(), new InspectVerb(), new ConfigVerb(), new ProtocolsVerb(),
    new GenerateVerb(), new SweepVerb(), new ReportVerb(),
    new AuditVerb(), new LocalityVerb(),
    new HuntVerb(),
    new RefuteVerb(), new ToleranceVerb(), new ReplayVerb(), new ExplainVerb(),
    new WatchVerb(),
    new WorkerVerb(), new KeysVerb(),
    new Option<bool>(ShellCommand.EscapedFlag)
    {
        Description = "Before the verb: read ~ and two hex digits in an argument as a byte of UTF-8: ~22 is \"",
    },
};

// Without this, an argument that starts with @ would be read as a file of arguments.
var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
ParseResult parsed = root.Parse(args is [] ? ["--help"] : ShellCommand.Decode(args), configuration);
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    string verb = parsed.CommandResult.Command is Verb chosen ? $"{chosen.Name} " : "";
    Terminal.Error(
        $"{string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct().Take(3))} See `dmarket "
        + $"{verb}--help`.");
    return ExitStatus.BadInput;
}

int status = await parsed.InvokeAsync();
if (StandardStreams.OutputFailure is { } failure)
{
    Terminal.Error($"standard output cannot be written: {OutputFile.Reason(failure.GetBaseException())}");
}

bool isOutputLost = StandardStreams.HaveFailed || Logging.HasFailed;
return isOutputLost && status is (ExitStatus.Done or ExitStatus.CheckFailed) ? ExitStatus.CouldNotFinish : status;
