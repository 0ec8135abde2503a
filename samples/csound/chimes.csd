; An orchestra that chimes.tidalc plays over OSC. Start it first:
;   csound chimes.csd
; Csound listens on every network interface, so use it on a network that you trust.
<CsoundSynthesizer>
<CsOptions>
-odac -d -m0
</CsOptions>
<CsInstruments>
sr = 48000
ksmps = 32
nchnls = 2
0dbfs = 1

giListener OSCinit 7770
gaRoom init 0

; Starts a note for each message. The types are those of the script's ArgList, in its order.
instr Listen
  prints "listening on port 7770\n"
  kVoice, kLength, kNote, kGain, kPan init 0, 0, 0, 0, 0
next:
  kHeard OSClisten giListener, "/play", "iffff", kVoice, kLength, kNote, kGain, kPan
  if kHeard == 1 then
    schedulek 10 + limit(kVoice, 0, 1), 0, limit(kLength, 0.01, 30), kNote, kGain, kPan
    kgoto next
  endif
endin

opcode Place, 0, aii
  aSound, iGain, iPan xin
  aLeft, aRight pan2 aSound * limit(iGain, 0, 2) * 0.15, limit(iPan, 0, 1)
  outs aLeft, aRight
  gaRoom += aLeft + aRight
endop

; Voice 0: a bell, which rings on past its event.
instr 10
  prints "bell %g\n", p4
  p3 = 2
  aFade expon 1, p3, 0.001
  aBell foscili aFade * linseg:a(0, 0.003, 1), cpsmidinn(60 + p4), 1, 3.5, 2 * k(aFade)
  Place aBell, p5, p6
endin

; Voice 1: a bass, as long as its event.
instr 11
  prints "bass %g\n", p4
  aSaw vco2 2, cpsmidinn(60 + p4)
  aBass moogladder aSaw, expon:k(1800, p3, 150), 0.3
  Place aBass * linenr:a(1, 0.005, 0.08, 0.01), p5, p6
endin

instr 99
  aLeft, aRight reverbsc gaRoom, gaRoom, 0.8, 7000
  outs aLeft * 0.15, aRight * 0.15
  clear gaRoom
endin
</CsInstruments>
<CsScore>
i "Listen" 0 z
i 99 0 z
</CsScore>
</CsoundSynthesizer>
