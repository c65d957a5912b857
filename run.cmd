@echo off
rem Runs a command in the project's environment, and builds that first if it is missing or out of date.
rem No blocks in brackets, and every path in quotes: a path may hold spaces, brackets and ampersands.
setlocal DisableDelayedExpansion
if "%~1"=="" goto usage
set "NoDefaultCurrentDirectoryInExePath=1"

set "run_home=%LOCALAPPDATA%\bondfire-environments"
if defined BONDFIRE_ENVIRONMENTS for %%F in ("%BONDFIRE_ENVIRONMENTS%") do set "run_home=%%~fF"
rem One environment for each checkout, named by the end of its path: Windows limits a path to 260 characters.
set "run_root=%~dp0"
set "run_name=%run_root:\=-%"
set "run_name=%run_name::=%"
set "run_prefix=%run_home%\%run_name:~-40%env"

set "run_uv="
for %%F in (uv.exe) do set "run_uv=%%~$PATH:F"
if defined run_uv goto build
set "run_version=0.13.15"
set "run_uv=%run_home%\uv-%run_version%\uv.exe"
if exist "%run_uv%" goto build

set "run_url=https://github.com/astral-sh/uv/releases/download/%run_version%/uv-x86_64-pc-windows-msvc.zip"
if defined BONDFIRE_UV_URL set "run_url=%BONDFIRE_UV_URL%"
>&2 echo run: downloading the installer uv, about 20 MB, from "%run_url%" into "%run_home%".
rem Unpacked beside its place and then renamed, so that an interrupted download is never used.
set "run_part=%run_home%\part-%RANDOM%"
mkdir "%run_part%"
"%SystemRoot%\System32\curl.exe" --fail --location --silent --show-error --output "%run_part%\uv.zip" "%run_url%"
if exist "%run_part%\uv.zip" "%SystemRoot%\System32\tar.exe" -xf "%run_part%\uv.zip" -C "%run_part%"
if not "%errorlevel%"=="0" goto unpacked
del "%run_part%\uv.zip"
rem A virus scanner may have left the folder without its program.
if exist "%run_home%\uv-%run_version%" rmdir /s /q "%run_home%\uv-%run_version%"
ren "%run_part%" "uv-%run_version%"
:unpacked
if exist "%run_part%" rmdir /s /q "%run_part%"
if not exist "%run_uv%" goto no_uv

:build
if exist "%run_prefix%\Scripts\bondfire.exe" goto sync
>&2 echo run: building the environment in "%run_prefix%". This happens once.
>&2 echo run: uv downloads the packages that pyproject.toml lists, about 200 MB, and Python 3.12 if you have none.
:sync
rem uv does nothing unless pyproject.toml has changed or a build was interrupted. gmsh has no build for ARM.
set "UV_PROJECT_ENVIRONMENT=%run_prefix%"
"%run_uv%" sync --quiet --inexact --extra dev --python cpython-3.12-windows-x86_64 --project "%run_root%."
if not "%errorlevel%"=="0" goto no_environment
set "UV_PROJECT_ENVIRONMENT="

set "VIRTUAL_ENV=%run_prefix%"
set "PATH=%run_prefix%\Scripts;%PATH%"
set "PYTHONNOUSERSITE=1"
%*
exit /b %errorlevel%

:usage
>&2 echo usage: .\run COMMAND...   for example: .\run bondfire --help
exit /b 2

:no_uv
>&2 echo run: uv could not be downloaded; see above. Put uv.exe on the PATH, or set BONDFIRE_UV_URL to a copy of its zip file.
exit /b 3

:no_environment
>&2 echo run: the environment could not be built; see above. Run the command again to retry.
exit /b 3
