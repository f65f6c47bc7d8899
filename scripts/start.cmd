@echo off
rem Serve the site from this checkout. Takes the options of serve, such as --demo and --port.
call "%~dp0bootstrap.cmd" manage serve %*
