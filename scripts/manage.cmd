@echo off
rem Run any command of authority-editor from this checkout.
call "%~dp0bootstrap.cmd" manage %*
