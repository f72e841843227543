#!/usr/bin/env pwsh
<#
.SYNOPSIS
Builds, installs, tests, lints, packs or benchmarks DecentralizedMarket.

.DESCRIPTION
Without PowerShell installed, run `dotnet tool restore` once and then `dotnet pwsh build.ps1 TARGET`.

  build   compile everything, with analyzer warnings as errors
  install build only the dmarket tool, and install or replace it: for this user, or in the folder that is given
  test    run the tests
  lint    check formatting and style
  pack    write the libraries, the dmarket tool and a Python wheel to artifacts/packages
  bench   run the benchmarks; further arguments go to BenchmarkDotNet, or `cluster PATH/TO/dmarket` times nodes,
          or `compare FOLDER FOLDER [aetda:actor ...]` times two builds of dmarket,
          or `python PATH/TO/dmarket PATH/TO/python` times Python,
          or `leap MARKET` times the leap engine, or `coverage` counts how often an audit's intervals hold,
          or `calibrate SEEDS [sound|tuned|untuned|NAME ...]` counts the bugs that searches find, and false alarms
  scale   compare time and memory at a usual size and at ten times it; further arguments pick cases by name
  fuzz    play 10,000 random fault schedules on all engines
  coverage write the lines that the tests reach to artifacts/coverage; further arguments go to `dotnet test`
  mutate  have Stryker plant faults in Matching or Simulation, as in `mutate Simulation "**/Inbox.cs"`
#>
param(
    [ValidateSet('build', 'install', 'test', 'lint', 'pack', 'bench', 'scale', 'fuzz', 'coverage', 'mutate')]
    [string] $Target = 'build',

    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Rest = @()
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

function Invoke-Dotnet([string[]] $Arguments, [string] $Folder = $PSScriptRoot) {
    # Splatting a variable would have PowerShell expand the * in a benchmark filter.
    $start = [Diagnostics.ProcessStartInfo]::new('dotnet', $Arguments)
    $start.WorkingDirectory = $Folder
    $process = [Diagnostics.Process]::Start($start)
    $process.WaitForExit()
    if ($process.ExitCode -ne 0) { exit $process.ExitCode }
}

function Invoke-Install {
    if ($Rest.Count -gt 1 -or $Rest -like '-*') { throw 'install takes one folder, or nothing' }
    $place = @('--global')
    if ($Rest) { $place = '--tool-path', [IO.Path]::GetFullPath($Rest[0], $PWD.Path) }

    $packages = Join-Path $PSScriptRoot 'artifacts/tool'
    if (Test-Path $packages) { Remove-Item -Recurse $packages }
    Invoke-Dotnet @('pack', 'src/DecentralizedMarket.Cli', '--output', $packages, '-p:RunAnalyzers=false')

    # `dotnet tool update` would keep an older build that has the same version.
    $tool = 'DecentralizedMarket.Tool'
    if ((dotnet tool list @place 2>$null) -like "$tool *") { Invoke-Dotnet (@('tool', 'uninstall', $tool) + $place) }
    Invoke-Dotnet (@('tool', 'install', $tool, '--source', $packages) + $place)
}

function Invoke-Pack {
    $packages = Join-Path $PSScriptRoot 'artifacts/packages'
    if (Test-Path $packages) { Remove-Item -Recurse $packages }
    Invoke-Dotnet @('pack', '--configuration', 'Release', '--output', $packages, '-p:Precompile=true')

    $program = Join-Path $PSScriptRoot 'artifacts/wheel'
    if (Test-Path $program) { Remove-Item -Recurse $program }
    Invoke-Dotnet @(
        'publish', 'src/DecentralizedMarket.Cli', '--use-current-runtime', '--self-contained', '-o', $program,
        '-p:PublishReadyToRun=true', '-p:SatelliteResourceLanguages=en')
    & (Join-Path $PSScriptRoot 'python/wheel.ps1') -Program $program -Destination $packages
}

function Invoke-Benchmarks([string[]] $Arguments) {
    $project = 'tests/DecentralizedMarket.Benchmarks'
    Invoke-Dotnet (@('run', '--configuration', 'Release', '--project', $project, '--') + $Arguments)
}

function Invoke-Scale {
    $folder = Join-Path $PSScriptRoot 'artifacts/scale'
    Invoke-Dotnet @(
        'publish', 'src/DecentralizedMarket.Cli', '--use-current-runtime', '-p:PublishReadyToRun=true', '-o', $folder)
    Invoke-Benchmarks (@('scale', (Join-Path $folder 'dmarket')) + $Rest)
}

function Invoke-Fuzz {
    $filter = 'FullyQualifiedName~RandomScenarioTests|FullyQualifiedName~ExactLeapTests|FullyQualifiedName~ChangingRunTests'
    Invoke-Dotnet @('test', '--filter', $filter, '--environment', 'DMARKET_SCHEDULES=10000')
}

function Invoke-Coverage {
    # Counting every hit would make the long runs of the tests many times slower.
    Invoke-Dotnet (@(
            'test', 'tests/DecentralizedMarket.Tests', '--collect', 'XPlat Code Coverage;SingleHit=true',
            '--results-directory', 'artifacts/coverage') + $Rest)
}

function Invoke-Mutate {
    # The golden tests would take a minute for each fault, so try them by hand on a survivor.
    $tests = @{
        Matching   = 'Tests.Matching', 'WeakStabilityTests'
        Simulation = 'MeasurementTests', 'Tests.Simulation.FaultTests', 'LateMessageTests', 'equal_brute_force'
    }
    if ($Rest.Count -eq 0 -or -not $tests.ContainsKey($Rest[0])) { throw 'Name the project: Matching or Simulation.' }

    $folder = Join-Path $PSScriptRoot 'artifacts/mutants'
    New-Item -ItemType Directory -Force $folder | Out-Null
    $settings = @{
        'project'          = "DecentralizedMarket.$($Rest[0]).csproj"
        'mutate'           = @(if ($Rest.Count -gt 1) { $Rest | Select-Object -Skip 1 } else { '**/*' })
        'test-case-filter' = ($tests[$Rest[0]] | ForEach-Object { "FullyQualifiedName~$_" }) -join '|'
        'ignore-mutations' = 'string', 'block', 'linq', 'statement', 'regex'
        'ignore-methods'   = '*Exception.ctor', 'ThrowIf*'
        'reporters'        = 'html', 'json', 'dots'
    }
    @{ 'stryker-config' = $settings } | ConvertTo-Json -Depth 3 | Set-Content "$folder/settings.json"

    # Stryker cannot make out a project that has not been built.
    $env:RunAnalyzers = 'false'
    Invoke-Dotnet @('build', 'tests/DecentralizedMarket.Tests')
    Invoke-Dotnet -Folder (Join-Path $PSScriptRoot 'tests/DecentralizedMarket.Tests') @(
        'tool', 'exec', 'dotnet-stryker@5.1.0', '--yes', '--', '--config-file', "$folder/settings.json", '--output', $folder)
}

function Invoke-Lint {
    # dotnet format does not check the length of lines.
    $folders = 'src', 'tests', 'samples' | ForEach-Object { Join-Path $PSScriptRoot $_ }
    $long = Get-ChildItem $folders -Recurse -Filter '*.cs' | Where-Object FullName -NotMatch '[\\/]obj[\\/]' |
        Select-String '.{121}'
    $long | ForEach-Object { "$($_.Path):$($_.LineNumber): the line is over 120 columns" }
    if ($long) { exit 1 }
    Invoke-Dotnet @('format', '--verify-no-changes')
}

switch ($Target) {
    'build' { Invoke-Dotnet (@('build') + $Rest) }
    'install' { Invoke-Install }
    'test' { Invoke-Dotnet (@('test') + $Rest) }
    'lint' { Invoke-Lint }
    'pack' { Invoke-Pack }
    'bench' { Invoke-Benchmarks $Rest }
    'scale' { Invoke-Scale }
    'fuzz' { Invoke-Fuzz }
    'coverage' { Invoke-Coverage }
    'mutate' { Invoke-Mutate }
}
