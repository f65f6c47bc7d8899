@echo off
rem Run bootstrap.py with the Python launcher, or else the Python on PATH. PYTHON names one to prefer.
setlocal
set "launcher=python"
where py >nul 2>nul && set "launcher=py -3"
if defined PYTHON set launcher="%PYTHON%"
%launcher% "%~dp0bootstrap.py" %*
exit /b %errorlevel%
