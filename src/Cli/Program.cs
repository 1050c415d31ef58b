using System.Runtime.InteropServices;
using Hornscan.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Application.Run(args, Console.Out, Console.Error, interruption.Token);

// Saved blocks survive any end, so a step that cannot be cancelled is not waited for.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    interruption.Cancel();
    _ = Task.Delay(TimeSpan.FromSeconds(3)).ContinueWith(_ => Environment.Exit(Application.Interrupted), TaskScheduler.Default);
}
