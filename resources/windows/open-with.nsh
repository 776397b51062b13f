; Lists the app under "Open with" for other programs' files, and leaves their defaults alone.
!define RF04_CLASS "RF04Studio.File"

!macro rf04EachType ACTION
  !insertmacro ${ACTION} hex
  !insertmacro ${ACTION} ihx
  !insertmacro ${ACTION} srfs1100
  !insertmacro ${ACTION} srfs1100e
  !insertmacro ${ACTION} srfs1101
  !insertmacro ${ACTION} srfs1150
  !insertmacro ${ACTION} srfs2500
  !insertmacro ${ACTION} srfs2550
!macroend

!macro rf04Offer EXT
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${EXT}\OpenWithProgids" "${RF04_CLASS}" ""
!macroend

!macro rf04Withdraw EXT
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${EXT}\OpenWithProgids" "${RF04_CLASS}"
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${RF04_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro rf04EachType rf04Offer
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${RF04_CLASS}"
  !insertmacro rf04EachType rf04Withdraw
!macroend
