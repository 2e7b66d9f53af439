"""The words of headings, methods and datums, by language. This module holds data alone.

Each entry is a regular expression. It is matched against lower-case words without accents or
punctuation: as whole words, or anywhere in the text for the scripts in UNSPACED. Within one
table, the first meaning that matches holds.
"""

Words = dict[str, dict[str, str]]

UNSPACED = ("ja", "zh")
COMPOUNDING = ("de", "nl", "sv")

_BOREHOLE = {
    "en": "^((bore ?)?hole|bore|bh|well|boring|location|loca)( (id|no|name|number|ref))?$"
    "|^(exploratory|drill) ?hole( (id|no))?$|^(drill|test|trial) ?hole( (id|no|name|number))?$"
    "|^monitoring (well|bore)( (id|no))?$",
    "de": "^(bohrung|bohrloch|brunnen|messstelle|aufschluss)( nr)?$",
    "fr": "^(forage|sondage|puits)( no?)?$",
    "es": "^(sondeo|pozo|perforacion)( no?)?$",
    "pt": "^(sondagem|furo|poco)( no?)?$",
    "it": "^(sondaggio|foro|pozzo)( no?)?$",
    "nl": "^(boring|boorgat|peilbuis|put)( nr)?$",
    "sv": "^(borrhal|brunn|borrpunkt)( (nr|id))?$",
    "ja": "^(孔名|孔番号?|ボーリング(孔|名|番号|孔名)?|井戸名?)$|^(地点(番号|名)?|ボーリングno)$",
    "zh": "^(孔号|井号|钻孔(编?号)?)$",
}

#: What a column of a record holds.
RECORD: Words = {
    "well": _BOREHOLE,
    "other": {
        "en": r"temp|temperat\w*|^(baro|atm|air)\w*(?!.*(corr|comp))|(baro|atm)\w*$|\w*conduct\w*"
        r"|batt\w*|volt\w*|notes?|comments?|remarks?|^(static|initial)|id|index|no|nr|number|rate"
        r"|flow|discharge|serial|status|^(n|row|record|rec|sample|scan|count|counter|step|item)$"
        r"|^(log|ln|log10|sqrt|root)( of)? (t|time|h|s|y|head|dd|drawdown)|^t t$|interval"
        r"|increment|incremental|(since|from) (the )?(last|previous)|between readings"
        r"|^(dt|δt|delta t|time step|h0|ho)$|^(reference|ground|casing|toc) (level|elevation)"
        r"|weather|operator|initials|(percent(age)?|pct) recover\w*|^recover\w* (percent|pct)"
        r"|meter reading",
        "de": r"\w*temperatur|luftdruck|bemerkung\w*|leitfahigkeit|lfd|ruhe\w*|\w*rate",
        "fr": "remarques?|observations|debit|numero|statique|atmospherique",
        "es": "observaciones|caudal|estatico|atmosferica",
        "pt": r"observac\w*|obs|vazao|estatico",
        "it": "note|portata|statico|temperatura",
        "nl": r"luchtdruk|opmerking\w*|debiet|volgnummer",
        "sv": r"anmarkning\w*|anm|kommentar\w*|flode|lufttryck",
        "ja": "温度|水温|気温|気圧|備考|番号|流量|揚水量|平衡水位|自然水位|初期水位",
        "zh": "温度|气压|备注|序号|编号|注水量|静止水位|初始水位|间隔",
    },
    "fraction": {"en": "^(100 )?ms$"},
    "normalised": {
        "en": "normali[sz]ed|h t? ?h[0o]|ht h[0o]|y y[0o]|s s[0o]|head ratio",
        "de": r"normiert\w*",
        "fr": "normalisee?",
        "es": "normalizad[oa]",
        "pt": "normalizad[oa]",
        "it": "normalizzat[oa]",
        "nl": r"genormaliseerd\w*",
        "sv": r"normerad\w*|normaliserad\w*",
        "ja": "水位差?比",
        "zh": "水头比",
    },
    "rise": {
        "en": r"(rise|recovery) (since|after|from) (the )?(pump\w* )?(stop\w*|shut\w*|off|end)",
        "de": r"\w*anstieg (seit|nach) (pump)?(ende|stopp)",
    },
    "displacement": {
        "en": "displacement|disp|drawdown|draw down|dd|change|(below|above|from) static"
        "|^(dh|δh|delta h)$|excess head",
        "de": r"absenkung|auslenkung|aufhohung|\w*anderung",
        "fr": "rabattement|deplacement|variation",
        "es": "abatimiento|descenso|desplazamiento|variacion",
        "pt": "rebaixamento|deslocamento|variacao",
        "it": "abbassamento|spostamento|variazione",
        "nl": r"verlaging|verplaatsing|\w*verandering",
        "sv": r"avsankning|\w*forandring",
        "ja": "変位|水位差|水位低下|水位変化|水位変動量",
        "zh": "变位|降深|水位变化",
    },
    "sensor": {
        "en": "(sensor|transducer|probe|logger) depth|depth of (the )?(sensor|transducer|probe)"
        "|(below|under) (the )?water|submergence|water column"
        "|(height|head) (of water )?above (the )?(sensor|transducer|probe|logger)",
        "de": "wassersaule|uberdeckung|eintauchtiefe",
        "fr": "colonne d eau|hauteur d eau",
        "es": "columna de agua",
        "pt": "coluna d ?e? agua",
        "it": "colonna d acqua|battente",
        "nl": "waterkolom",
        "sv": "vattenpelare",
        "ja": "水深",
        "zh": "水柱",
    },
    "depth": {
        "en": "dtw|(depth|distance) (to|below)|water depth to|bgl|bgs|btoc|toc|dip|dips",
        "de": r"abstich|flurabstand|tiefe (des )?wasser\w*",
        "fr": "profondeur (de l|d|du niveau d) ?eau|prof (de l |d )?eau",
        "es": "profundidad (del?|al) (agua|nivel)|prof (del? |al )?(agua|nivel)",
        "pt": "^n ?a$|profundidade d[aeo] (agua|nivel|n ?a)",
        "it": "soggiacenza|profondita (dell )?(acqua|falda|livello)",
        "nl": r"diepte (grond)?water\w*",
        "sv": r"djup till \w*vatten\w*|nedmatning",
        "ja": "水位深度|水面深度|孔内水位|管内水位",
        "zh": "水位埋深|水位深度",
    },
    "water depth": {"en": "water depth"},
    "level": {
        "en": r"\w*level|wl|swl|gwl|elevation|elev",
        "de": r"\w*pegel|\w*wasserstand|\w*wasserspiegel|wsp",
        "fr": "niveau|cote",
        "es": "nivel|cota",
        "it": "livello",
        "nl": r"\w*waterstand|stijghoogte|\w*peil|\w*niveau|waterhoogte",
        "sv": r"\w*niva|\w*vattenyta",
        "ru": "уровень",
        "ja": "水位",
    },
    "bare depth": {
        "en": "depth",
        "de": "tiefe",
        "fr": "profondeur|prof",
        "es": "profundidad",
        "pt": "profundidade",
        "it": "profondita",
        "nl": "diepte",
        "sv": "djup",
        "ja": "深度|深さ",
        "zh": "埋深",
    },
    "pressure": {
        "en": "pres|press|pressure",
        "de": r"\w*druck",
        "fr": "pression",
        "es": "presion",
        "pt": "pressao",
        "it": "pressione",
        "nl": r"\w*druk",
        "sv": r"\w*tryck",
        "ja": "圧力|水圧",
        "zh": "压力",
    },
    "day": {
        "en": "^day$",
        "de": "^tag$",
        "fr": "^jour$",
        "es": "^dia$",
        "nl": "^dag$",
    },
    "elapsed": {
        "en": "elapsed|since|duration|stopwatch|^(t|et)$",
        "de": r"\w*dauer|verstrichen\w*|seit",
        "fr": "ecoule|duree|depuis",
        "es": "transcurrido|duracion",
        "pt": "decorrido|duracao|tempo acumulado",
        "it": "trascorso|durata|tempo progressivo",
        "nl": r"verstreken|\w*duur",
        "sv": "forfluten|sedan",
        "ja": "経過",
        "zh": "持续时间|累计时间|历时|经过时间",
    },
    "date": {
        "en": r"date\w*|timestamp",
        "de": r"datum\w*|zeitstempel",
        "fr": "horodatage",
        "es": "fecha",
        "pt": "^data( e)?( hora)?$",
        "it": "^data( e)? ora$",
        "ru": "дата",
        "ja": "日付|日時|年月日",
        "zh": "日期",
    },
    "time of day": {
        "en": "clock|time of day|(actual|real|local) time",
        "de": "uhrzeit",
        "fr": "heure",
        "es": "hora",
        "pt": "horario",
        "it": "^ora(rio)?$",
        "nl": "tijdstip|kloktijd",
        "sv": r"klocksla\w*|klockan|^kl$",
        "ja": "時刻",
        "zh": "时刻",
    },
    "time": {
        "en": "time",
        "de": r"\w*zeit",
        "fr": "temps",
        "es": "tiempo",
        "it": "tempo",
        "nl": r"\w*tijd\w*",
        "sv": "tid|tidpunkt",
        "ru": "время",
        "ja": "時間",
        "zh": "时间",
    },
    "head": {
        "en": "heads?|^ht?$",
        "de": "druckhohe",
        "fr": "charge",
        "es": "carga",
        "it": "carico",
        "ja": "水頭",
        "zh": "水头",
    },
    "unsure": {
        "en": "^[ys]$|reading|value|water",
        "de": "messwert",
        "fr": "mesure|lecture",
        "es": "lectura|medida",
        "pt": "leitura",
        "it": "lettura|misura",
        "nl": "meting|meetwaarde",
        "sv": "avlasning|matvarde",
        "ja": "測定値|読み",
        "zh": "读数",
    },
}

#: What a column of a constant-head test holds, where its unit does not say.
WATER: Words = {
    "part": {
        "en": r"interval|increment\w*|(since|from) (the )?(last|previous)|^(dv|δv|delta v)$",
    },
    "flow": {
        "en": "flow(?! ?meter)|flowrate|inflow|outflow|discharge|rate|^q$",
        "de": r"durchfluss|\w*rate",
        "fr": "debit",
        "es": "caudal",
        "pt": "vazao",
        "it": "portata",
        "nl": "debiet",
        "sv": r"\w*flode",
        "ja": "流量|注水量|揚水量",
        "zh": "出水量|涌水量|抽水量",
    },
    "volume": {
        "en": r"\w*meter|totali[sz]er|volume|vol|take|^v$",
        "de": r"\w*zahler\w*|wasseruhr|\w*volumen|\w*menge",
        "fr": "compteur",
        "es": "contador",
        "pt": "hidrometro",
        "it": "contatore",
        "nl": "meterstand",
        "sv": r"\w*matare|volym",
        "zh": "水表",
    },
}

#: Words for volumes that run on from one reading to the next.
RUNNING: Words = {
    "running": {
        "en": r"\w*meter|cum\w*|total\w*|running|counter|reading",
        "de": r"\w*zahler\w*|wasseruhr|summe",
        "fr": r"compteur",
        "es": r"contador|acumulado",
        "nl": r"meterstand",
    }
}

#: Words that mark a column of heads as worked out from another.
WORKED_OUT: Words = {
    "worked out": {
        "en": r"drop|fall|rise|recovery|recovered|difference|diff|calc\w*|computed|cumulative"
        r"|fitted|model(l?ed)?|predicted|simulated",
        "de": r"differenz|\w*anstieg|berechnet\w*",
        "fr": "baisse|remontee|calculee?|cumulee?",
        "es": "ascenso|recuperacion|diferencia|calculad[oa]|acumulad[oa]",
        "pt": "recuperacao|diferenca|ascensao",
        "it": "risalita|differenza|calcolat[oa]|progressivo|cumulat[oa]",
        "nl": r"daling|stijging|verschil|berekend\w*",
        "sv": "aterhamtning|skillnad|beraknad",
        "ja": "回復量|上昇量|低下量",
        "zh": "下降值|恢复值|上升值",
    },
}

#: What a column of a profile holds, by a heading that leaves no doubt.
PROFILE: Words = {
    "sigma": {
        "en": "sigma|^(sd|std|stdev|std dev|standard deviation|σ)( k)?$",
        "ja": "標準偏差",
    },
    "record": {"en": "^(head )?(record|file)( name| file| path)?$"},
    "static": {"en": "^static( level)?$"},
    "water_table": {"en": "^water table$"},
    "borehole": _BOREHOLE,
    "casing_diameter": {"en": "^casing diameter$"},
    "hole_diameter": {"en": "^hole diameter$"},
    "formula": {
        "en": "^formula$",
        "de": "^formel$",
        "fr": "^formule$",
        "ja": "^計算式$",
    },
    "shape_factor": {"en": "^(shape|intake) factor( f)?$", "de": "^formfaktor$"},
    "ground_level": {
        "en": "^ground( surface)? (level|elevation)$",
        "ja": "^(孔口標高|地盤高)$",
    },
    "unit": {
        "en": "^(k )?units?( of k)?$",
        "de": "^einheit$",
        "fr": "^unites?$",
        "es": "^unidad(es)?$",
        "pt": "^unidade$",
        "it": "^unita$",
        "nl": "^eenheid$",
        "sv": "^enhet$",
        "ja": "^単位$",
        "zh": "^单位$",
    },
    "k_piezometer": {"en": r"^k ?(piezo\w*|hv|p)$|^piezo\w*( k)?$"},
    "k_tube": {"en": "^k ?(tube|su|t)$|^tube( k)?$"},
    "k": {
        "en": "^(k|kh|k value|k measured|measured k|(hydraulic )?conductivity( k)?|permeability)$"
        "|^(coefficient of )?permeability k$",
        "de": "^kf?( wert)?$",
        "nl": "^k waarde$",
    },
    "method": {
        "en": "^(test )?(method|type|kind)$|^type of test$",
        "de": "^(methode|verfahren|versuchsart|versuchstyp|art|typ)$",
        "fr": "^(type|methode) d essai$",
        "es": "^(metodo|tipo)( de (ensayo|prueba))?$",
        "pt": "^(metodo|tipo)( d[eo] ensaio)?$",
        "it": "^(metodo|tipo)( di prova)?$",
        "nl": "^((soort|type) proef|proeftype|meetmethode)$",
        "sv": "^(metod|testtyp)$",
        "ja": "^(試験)?(方法|法|種別|種類)$",
        "zh": "^试验(方法|类型)$",
    },
    "length": {
        "en": r"^((test|section|interval|zone|screen|packer|response|open|stage) )*length( l)?$"
        r"|^length of (the )?(test|section|interval|zone|screen|response)\b.*",
        "de": r"^((filter|test|versuchs|strecken|intervall)?lange( l)?|lange der \w*strecke)$",
        "fr": "^longueur( l| (de |d |la |l )+(passe|essai|cavite|crepine))?$",
        "es": "^longitud( l| del? (tramo|ensayo))?$",
        "pt": "^comprimento( do trecho)?$",
        "it": "^lunghezza( (del )?tratto)?$",
        "nl": "^(filter|traject)?lengte$",
        "sv": "^(sektions)?langd$",
        "ja": "^(試験)?区間長( ?l)?$",
        "zh": "^试验?段长度?$",
    },
    "middle": {
        "en": "^((test|section|interval|depth)( to| of)? )?(mid|middle|mid ?point|centre"
        "|center)( depth| of (test|section|interval|zone))?$",
        "de": r"^(mittlere tiefe|\w*mitte)$",
        "fr": "^profondeur moyenne$",
        "es": "^profundidad media$",
        "ja": "^(中心|中間|中央)深度$",
    },
    "top": {
        "en": "^((depth|interval) )?(top|from|upper)( depth)?$",
        "de": "^von$",
    },
    "bottom": {
        "en": "^((depth|interval) )?(bottom|base|to|lower)( depth)?$",
        "de": "^bis$",
    },
    "depth": {
        "en": "^(depths?|interval|depth (range|interval))$",
        "de": "^tiefe$",
    },
}

#: Words within a longer heading. They count where PROFILE finds no column for that meaning.
PROFILE_LOOSELY: Words = {
    "other": {
        "en": r"log\w*|ln|kv|kz|vertical|ratio|error|electrical|water|casing|hole|length|date|time"
        r"|notes?|remarks?|comments?|soil|rock|intrinsic|min|max|head|flow|transmissivity|^t$"
        r"|pressure",
        "de": r"transmissivitat|\w*wasser\w*spiegel",
        "zh": "透水率|水位",
    },
    "k_piezometer": {
        "en": r"(k|conductivity|permeability) .*piezo\w*|piezo\w* .*(k|conductivity)",
    },
    "k_tube": {
        "en": "(k|conductivity|permeability) .*tube|tube .*(k|conductivity)",
    },
    "lugeon": {"en": "lugeons?", "es": "^u ?l$", "ja": "ルジオン", "zh": "吕荣"},
    "k": {
        "en": "k|kh|ksat|ks|conductivity|permeability|hyd cond",
        "de": r"kf|\w*durchlassigkeit\w*|leitfahigkeit",
        "fr": "permeabilite|conductivite",
        "es": "permeabilidad|conductividad",
        "pt": "permeabilidade|condutividade",
        "it": "permeabilita|conducibilita",
        "nl": r"doorlatendheid\w*",
        "sv": r"\w*konduktivitet|permeabilitet",
        "ja": "透水係数",
        "zh": "渗透系数",
    },
    "method": {
        "en": "method|test type|^test$",
        "de": "^versuch$",
        "fr": "^essai$",
        "es": "^(ensayo|prueba)$",
        "pt": "^ensaio$",
        "it": "^prova$",
        "nl": "^proef$",
        "ja": "方法",
    },
    "depth range": {
        "en": "from to|top (to )?(bottom|base)",
        "de": "von bis",
        "fr": "de a",
        "pt": "de ate",
        "it": "da a",
        "nl": "van tot",
        "sv": "fran till",
    },
    "top": {
        "en": "top|from|upper|start depth|depth start",
        "de": r"von|oben|ok|\w*oberkante",
        "fr": "^(profondeur )?de$|haut|toit|sommet|debut|superieure?",
        "es": "desde|techo|superior|inicio|inicial",
        "pt": "topo|^(profundidade|trecho) de$",
        "it": "^(profondita |tratto (di prova )?)?da$|tetto|inizio",
        "nl": r"van|boven|bovenkant\w*",
        "sv": "fran|ovre|overkant",
        "ja": "上端|上限|開始深度",
        "zh": r"起始|顶|^(\w*深度? ?)?[自起]$",
    },
    "bottom": {
        "en": "bottom|base|to$|^to|lower|end depth|depth end",
        "de": r"bis|unten|uk|\w*unterkante",
        "fr": "^(profondeur )?a$|bas|mur|fin|inferieure?",
        "es": "hasta|muro|fondo|inferior|final",
        "pt": "ate|fim",
        "it": "^(profondita|tratto( di prova)?) a$|letto|fine",
        "nl": r"tot|onder|onderkant\w*",
        "sv": "till|nedre|underkant",
        "ja": "下端|下限|終了深度",
        "zh": r"终止|底|^(\w*深度? ?)?[至止]$",
    },
    "depth": {
        "en": "depths?|interval|section|zone|elevation",
        "de": r"\w*tiefe|teufe|\w*strecke|\w*abschnitt|intervall",
        "fr": "profondeur|intervalle|passe",
        "es": "profundidad|tramo|intervalo",
        "pt": "profundidade|trecho|prof",
        "it": "profondita|tratto|intervallo",
        "nl": r"diepte|\w*traject",
        "sv": r"\w*djup|\w*sektion",
        "ja": "深度|区間|標高",
        "zh": "试验?段|孔深",
    },
}

#: What a column of a packer test's stages holds.
STAGES: Words = {
    "other": {
        "en": r"packer pres\w*|inflat\w*|loss(es)? in|friction|lugeons?|static|max",
    },
    "downhole": {
        "en": r"(down ?hole|transducer|zone|section|interval|absolute|abs|in situ) (\w+ )?pres\w*"
        r"|pres\w* (in|at) (the )?(test )?(zone|section|interval)",
    },
    "specific": {"en": "per (met(re|er)|m|foot|ft|unit length)|specific (flow|take)"},
    "meter_start": {
        "en": r"(start|initial|before) (\w*meter|reading)"
        r"|(meter|reading) (at )?(start|initial|before)",
    },
    "meter_end": {
        "en": r"(end|final|finish|after) (\w*meter|reading)"
        r"|(meter|reading) (at )?(end|final|finish|after)",
    },
    "running": {"en": r"cumul\w*|running|^(water |flow ?)?meter( reading)?$"},
    "stage": {
        "en": "^(pressure |test )?(stage|step|run)( (no|nr|number))?$",
        "de": "^(druck)?stufe$",
        "fr": "^palier$",
        "es": "^(escalon|etapa)$",
        "pt": "^estagio$",
        "it": "^gradino$",
        "sv": "^(tryck)?steg$",
        "ja": "^(段階|ステージ)$",
        "zh": "^(压力)?阶段$",
    },
    "head": {
        "en": "(net|effective|total|excess|differential|corrected) (water )?(pressure|head)"
        "|^((applied|constant|test|water) )?head( h)?$",
        "de": "^(druckhohe|wirksamer druck)$",
        "fr": "^(charge|pression (effective|nette))$",
        "es": "^(carga|presion efectiva)$",
        "ja": "有効(注入)?圧力|^水頭$",
    },
    "pressure": {
        "en": "pressure|^gauge( head| reading)?$|^p$",
        "de": r"\w*druck",
        "fr": "pression",
        "es": "presion",
        "pt": "pressao",
        "it": "pressione",
        "nl": r"\w*druk",
        "sv": r"\w*tryck",
        "ja": "圧力",
        "zh": "压力",
    },
    "flow": {
        "en": "flow|flowrate|inflow|discharge|rate|^q$",
        "de": "durchfluss",
        "fr": "debit",
        "es": "caudal",
        "pt": "vazao",
        "it": "portata",
        "nl": "debiet",
        "sv": r"\w*flode",
        "ja": "流量|注入量",
    },
    "volume": {
        "en": "volume|take|water (loss|used|injected|intake)|^v$",
        "de": r"\w*volumen|\w*menge|wasseraufnahme",
        "es": "admision|volumen",
    },
    "duration": {
        "en": "duration|period|^((stage|test) )?time$",
        "de": r"\w*dauer|^zeit$",
        "fr": "duree|^temps$",
        "es": "duracion|^tiempo$",
        "pt": "duracao|^tempo$",
        "it": "durata",
        "nl": r"\w*duur",
        "sv": "varaktighet|^tid$",
        "ja": "時間",
        "zh": "时间",
    },
}

#: The titles of a pumping test's two halves.
PHASES: Words = {
    "recovery": {
        "en": "recovery|residual",
        "de": r"wiederanstieg\w*",
        "fr": "remontee",
        "es": "recuperacion",
        "pt": "recuperacao",
        "it": "risalita",
        "nl": r"herstel\w*|stopproef",
        "sv": r"aterhamtning\w*",
        "ja": "回復",
        "zh": "恢复",
    },
    "pumping": {
        "en": "drawdown|pumping|discharge",
        "de": r"absenkung|pump\w*",
        "fr": "descente|pompage",
        "es": "bombeo|descenso",
        "pt": "bombeamento|rebaixamento",
        "it": "pompaggio|discesa",
        "nl": "pompproef|verlaging",
        "sv": r"\w*pumpning|avsankning",
        "ja": "揚水",
        "zh": "抽水",
    },
}

#: The kinds of test.
METHODS: Words = {
    "piezometer": {
        "en": r"pi[ez]+omet\w*|piezo",
        "fr": "lefranc",
        "ja": "ピエゾメータ",
    },
    "tube": {
        "en": "tubes?|flush bottom",
        "de": r"rohr(versuch\w*)?",
        "es": "tubo",
        "nl": "buis",
        "ja": "チューブ",
    },
    "screen": {
        "en": r"screens?|screened|packers?|lugeon|water pressure test\w*",
        "de": r"filter|packer(test|versuch)\w*|wd (test|versuch)\w*|wasserdruck(test|versuch)\w*",
        "fr": "crepine|obturateur",
        "es": "rejilla|obturador",
        "pt": "perda d agua",
        "it": "otturator[ei]",
        "sv": r"\w*manschett\w*|vattenforlust\w*",
        "ja": "スクリーン|パッカー|ルジオン",
        "zh": "压水",
    },
}

#: The mark that a depth is measured down from.
MARKS: Words = {
    "casing": {
        "en": "(m|cm|ft)?b? ?(toc|tor|t o c)|(m|cm|ft)?b ?(tc|top|ct|mp|rp)"
        "|(top of|below|from)( the)? (casing|pipe|riser)|measuring point"
        "|(m|cm|ft)?b? ?(toic|tpvc|pvc|toc|tor)|mbd"
        "|(below|from)( the)? (top of )?(standpipe|datum|collar|well ?head|rim)|(m|ft)bc"
        "|from( the)? top of (the )?(well|tube|pvc)|below( the)? top$",
        "de": "(m|cm)?u? ?(pok|rok|sok)|(m|cm) ?u (mp|ok rohr)"
        "|unter (mp|messpunkt|pegeloberkante|rohroberkante)|(ab|von) (pok|rok|mp)",
        "fr": "(m|cm) (sous )?(le )?(repere|rep|tube|tubage|tete)"
        "|(par rapport au|depuis le) (repere|tube|haut du tube)",
        "es": "brocal|boca (de|del) (pozo|tubo)|(desde|bajo) (el |la )?(boca|borde)",
        "pt": "(boca|topo) do (poco|tubo|revestimento)",
        "it": "b p|bocca ?(pozzo|tubo|foro)|testa (del )?(tubo|pozzo)",
        "nl": "(m|cm) (min )?(bkp?b?|bp)|bkpb?|(tov|t o v) (bk|bovenkant)",
        "sv": "(m|cm)?u? ?(rortopp|roroverkant)",
        "ja": "管頭|管口",
        "zh": "管口|井口",
    },
    "ground": {
        "en": "(m|cm|ft)?b ?(gl|gs|ls|g l|g s)|gl|(below|from)( the)? (ground|surface|land|grade)"
        "|mbg|ftbg|(below|from)( existing)? (g l|g s|e ?g ?l|n ?g ?l)",
        "de": r"(m|cm)?u? ?gok|unter gelande\w*|(ab|von) (gok|gelande\w*)",
        "fr": "(m|cm) (sous )?(tn|sol)|terrain naturel"
        "|(par rapport au|sous le|depuis le) (sol|tn|terrain)",
        "es": "mbns|mbnt|(desde|bajo) (el |la )?(terreno|suelo|superficie)",
        "pt": "mbnt|(abaixo d[ao]|desde [ao]) (superficie|terreno|solo)",
        "it": "(m|cm) ((da|dal) )?(p c|pc)|dal? (p c|piano campagna)",
        "nl": "(m|cm) (min )?mv|(tov|t o v) (mv|maaiveld)",
        "sv": r"(m|cm) ?u ?(my|m y)|under mark\w*",
        "ja": "地表|孔口から",
        "zh": "地面以?下",
    },
}
#: The heading of the air's pressure, and not of a level that was corrected for it.
AIR: Words = {
    "air": {
        "en": r"^(?!.*(corr|comp|temp))(.* )?(baro\w*|atm\w*|air pres\w*)",
        "de": "luftdruck",
        "nl": "luchtdruk",
        "ja": "気圧",
    },
}
#: The heading of a level from which the air's pressure has been taken.
COMPENSATED = r"\b(baro\w* )?([ck]ompens\w*|gecompens\w*)|\bbaro\w* corr"
#: What a length is measured from: down from a mark, up from the sea or from a mark, or from a
#: mark in a direction that is not said.
DATUMS: Words = {
    "below": {
        "en": r"below|under|(m|cm|ft)?b ?(gl|gs|ls|toc|tc|tor|top|mp|ct|rp|d|g l|g s|t o c)"
        r"|(m|cm|ft)b ?(g|toic|tpvc)|btoic|(m|cm|ft) ?b(?!ar\b)[a-z]{1,4}",
        "de": "unter|(m|cm)?u ?(gok|pok|rok|mp|ok|sok|gel)",
        "fr": "sous",
        "es": "bajo|mbns|mbnt",
        "pt": "abaixo",
        "it": r"sotto|(m|cm) dal? (p c|pc|b p|bp|piano campagna|bocca ?\w+|testa \w+)",
        "nl": "onder|beneden|(m|cm) (min )?(mv|bkp?b?|bp)",
        "sv": "(m|cm) ?u ?(my|m y|rortopp)",
        "ja": "管頭下|地表下",
        "zh": "以下",
    },
    "sea": {
        "en": "(m|cm|ft)?(a ?o ?d|od|asl|amsl|msl|ahd|rl|navd ?(88)?|ngvd ?(29)?|a s l)"
        "|elevations?|elev|reduced level|above (mean )?(sea|ordnance|datum)",
        "de": "m?u? ?(nn|nhn)|m u [ma]|mum",
        "fr": "m?ngf|cote|altitude",
        "es": "msnm|m s n m|cota",
        "it": "s l m|m?slm|quota",
        "nl": "m?(nap|taw)",
        "sv": "m ?o ?h|rh ?(2000|70|00)",
        "ja": "標高|^el |^t ?p | el m| t ?p m",
        "zh": "高程|标高",
    },
    "above": {
        "en": "above|(m|cm|ft)?a(gl|gs|toc|tc|mp|ct)",
        "de": "uber",
        "fr": "au dessus",
        "es": "sobre",
        "pt": "acima",
        "it": "sopra",
        "nl": "boven",
        "sv": "over|ovan",
        "zh": "以上",
    },
    "mark": {
        "en": "(m|cm|ft)?(toc|tor|gl|mp)|top of (casing|pipe)|from (the )?(top|ground|surface)",
        "de": "gok|pok|rok",
        "fr": "(m|cm) (tn|sol|repere|rep)",
        "es": "desde (el |la )?(brocal|boca|superficie|terreno)",
        "it": "(m|cm) (p c|b p)",
        "nl": "(tov|t o v) (mv|maaiveld|bkp?b?)",
        "ja": "管頭|孔口から|地表から|深さ|管口",
        "zh": "管口|井口",
    },
}

#: Words by which a note says that a unit holds for the whole table, or for something else.
NOTES: Words = {
    "elsewhere": {
        "en": r"diam\w*|radius|radii|screen|length|static|initial|interval|rate|altitude"
        r"|ground (level|elevation)|stick ?up|thickness|distance|slug|width|accuracy|resolution"
        r"|baro\w*|duration|total|every",
        "de": r"\w*durchmesser|ruhe\w*",
    },
    "units": {
        "en": "units?|all|values|readings|measurements|data|measured|recorded",
        "de": r"\w*einheit\w*|alle|angaben|werte",
        "fr": "unites?|valeurs|mesures",
        "es": "unidad(es)?|valores|medidas",
        "pt": "unidades?",
        "it": "unita|valori|misure",
        "nl": "eenheid|eenheden|waarden",
        "sv": r"enhet\w*|alla|varden",
        "ja": "単位",
        "zh": "单位",
    },
}
#: The ideas in a form's labels and a site's headings. Each is taken out of the label before the
#: next is sought, so that "top of casing" is neither a top nor a casing. Languages in COMPOUNDING
#: match within words too.
IDEAS: Words = {
    "file": {
        "en": "((logger|data|raw|test|log|record|csv|transducer) )*(file ?(name|path)?|path)"
        "|^(record|log|datafile|logfile)$",
        "de": r"\w*datei\w*",
        "fr": "fichier( de donnees)?",
        "es": "archivo|fichero",
        "pt": "arquivo|ficheiro",
        "nl": r"\w*bestand\b|bestandsnaam",
        "sv": r"\b(data|matdata|logger|logg)?fil(namn)?\b",
        "ja": "ファイル",
        "zh": "文件",
    },
    "static": {
        "en": r"static|rest(ing)?|standing|r ?w ?l|equilibrium|undisturbed|ambient"
        r"|pre (test|pumping|slug)|pretest"
        r"|(before|prior to)( the| start of)?( slug| pump\w*| bail\w*"
        r"| test\w*)*( insert\w*| start\w*)?|s ?w ?l",
        "de": r"ruhe|\brwsp?\b|\bvor (dem )?(versuch|test|pump)\w*|ausgangs",
        "fr": "statique|(au )?repos|avant (l )?(essai|pompage)|stabilisee?",
        "es": "estatic[oa]|antes del? (ensayo|prueba|bombeo)|n ?e$",
        "pt": "antes do (ensaio|teste)",
        "it": "static[oa]|indisturbat[oa]|prima della prova",
        "nl": r"\brust|statisch\w*|voor (de )?(proef|test|meting|aanvang)",
        "sv": r"\bvilo|\bostord\w*|\bfore (test|forsok|pump|start)\w*|statisk\w*",
        "ja": "平衡|自然|静止?(?=水位)|試験前",
        "zh": "稳定(?=水位)|试验前|天然",
    },
    "datum": {
        "en": r"(slug|bail( down)?|pump(ing)?|aquifer|packer|permeability|(falling|rising"
        r"|constant) head) test\w*|(at )?time of (the )?test\w*|test(?= well| hole| date)"
        r"|(below|from|btw) ((the|existing) )?(ground( level| surface)?|land surface"
        r"|surface|grade|top of (the )?(casing|pipe|riser|pvc)|toc|gl|datum|measuring point)"
        r"|(m|ft|cm)? ?b(gl|gs|ls|toc|tor|mp|d)|int(ernal)? ext(ernal)?|ext int|i ?d o ?d"
        r"|o ?d i ?d|(inner|inside) (outer|outside)|ground ?water(?= (monitoring|well|bore))"
        r"|(below|from)( existing)? (g l|g s|e ?g ?l|n ?g ?l)",
        "de": r"\b(u|unter|ab) (gok|pok|rok|mp|gelande\w*)|innen au(ss|ß)en"
        r"|grundwasser(?=mess|leiter)",
        "fr": "(par rapport au|sous( le)?) (sol|tn|repere|terrain naturel)",
        "es": "(desde|bajo) (el |la )?(terreno|suelo|superficie|brocal|boca)",
        "it": "dal? (p c|piano campagna|bocca ?pozzo|b p)",
        "nl": "(t o v|tov|onder|beneden|m) (mv|maaiveld|bkpb?)",
        "sv": r"\b(u|under) (my|markyta\w*|rok|rortopp)|grundvatten(?=ror)",
        "ja": r"\bgl m\b|地表から|管頭から",
    },
    "stickup": {
        "en": "sticks? ?ups?|upstand|protrusion|s u|stick ?down",
        "de": "uberstand",
        "fr": "hors sol|depassement|margelle",
        "es": "sobresale|resalte|saliente",
        "pt": "saliencia",
        "it": "sporgenza|fuori terra",
        "nl": r"opsteek|uitsteek\w*|opstand",
        "sv": r"uppstick\w*",
        "ja": "立ち?上が?り|突出",
        "zh": "高出地面|外露",
    },
    "rate": {
        "en": "(pump(ing)? |flow |discharge |abstraction |extraction )rate|flowrate|discharge"
        "|flow|^(average |mean |constant |test )?rate",
        "de": "(forder|pump|entnahme)(rate|menge|leistung|strom)|durchfluss",
        "fr": "debit( de pompage| pompe)?",
        "es": "caudal( de bombeo)?",
        "pt": "vazao( de bombeamento)?",
        "it": "portata",
        "nl": r"\w*debiet",
        "sv": r"\w*flode",
        "ja": "揚水量|流量",
        "zh": "抽水量|出水量|涌水量",
    },
    "aside": {
        "en": r"slug|bailer|(data ?|level ?)?logger|transducer|sensor|probe|cable|seal|bentonite"
        r"|grout|cement|backfill|sump|easting|northing|lat(itude)?|long?(itude)?|coord\w*|grid|utm"
        r"|mga|job|project|contract|client|site|weather|temp\w*|serial|s n|page|sheet|rev(ision)?"
        r"|iso|astm|bs|din|slot (size|width|aperture)|final|after|operator|engineer|technician|by"
        r"|time|volume|vol|added|removed|purg\w*|develop\w*|struck|strike|column|displacement"
        r"|drawdown|t37|t0|lag|k|conductivity|permeability|result|material|type|method|notes?"
        r"|remarks?|comments?|strat(a|um)|geolog\w*|lithology|formation|soil|unit"
        r"|(surface|outer|protective|temporary|conductor) casing|cover|install(ed|er|ation date)"
        r"|ph|ec|factor f|status|^[xyen]$|(test|run|table|figure|form|report) (no|number|id|ref)"
        r"|^(test|run|table|figure)$|rqd|rmr|core recovery|transmissivity"
        r"|flow (behaviou?r|pattern|type)|(plain|blank|solid) (pipe|casing|section)|porosity|grain"
        r"|grading|(dip|drop|stilling|sampl\w*|tremie|delivery|discharge) (tube|tubing|pipe)"
        r"|tubing|rising main|rods?|core(?! ?hole)|auger i ?d|yield|max(imum)?|min(imum)? (?=\w)"
        r"|design|rated|capacity|packer(?! (interval|section|zone|depth|top|bottom))"
        r"|screen slots?(?= *$)|slot(?= *$)",
        "de": r"projekt|auftrag|wetter|bemerk|bearbeiter|rechtswert|hochwert|volumen|zugabe"
        r"|verdrang|sonde\b|gestein|\bblatt|anlage|\bseite|uhrzeit|\bkf\b|versuch (nr|art)"
        r"|vollrohr(?! (durchmesser|ø))|\w*sperre|abdichtung|dichtung",
        "fr": "chantier|projet|affaire|dossier|operateur|meteo|heure|observations?|remarques?"
        "|nature|essai no?|nf|finale?",
        "es": "proyecto|obra|cliente|operador|hora|observaciones|litologia|volumen|ensayo no?",
        "pt": r"projeto|tecnico|responsavel|observac\w*|obs|tarugo|ensaio no?",
        "it": "cantiere|committente|commessa|progetto|localita|operatore|ora|litologia|prova no?",
        "nl": r"opdracht|opmerking|uitvoerder|\btijd|grondsoort|project\w*",
        "sv": r"uppdrag|anmarkning|jordart|\butford|\bvolym|\banm\b",
        "ja": "件名|調査名|工事名|担当|試験者|天候|備考|土質|地質|時刻|jgs",
        "zh": "工程|项目|天气|备注|记录|校核|岩性|地层|时间",
    },
    "head": {"en": "head|h0|ho"},
    "observed": {
        "en": "(observation|obs|monitored) ?(well|bore|borehole|hole|point|piezometer)",
        "de": r"beobachtungs\w*",
        "fr": "(piezometre|puits) d observation",
        "es": "(pozo|piezometro) de observacion",
        "pt": "poco de observacao",
        "it": "(pozzo|piezometro) di osservazione",
        "nl": r"waarnemings\w*",
        "sv": r"observations\w*",
        "ja": "観測[井孔]",
        "zh": "观测[井孔]",
    },
    "pumped": {
        "en": "(pump(ed|ing)|production|abstraction) ?(well|bore|borehole)",
        "de": "(pump|forder|entnahme)brunnen",
        "fr": "(puits|forage) (de pompage|pompe)",
        "es": "pozo de bombeo",
        "pt": "poco (de bombeamento|bombeado)",
        "it": "pozzo (di|in) (pompaggio|emungimento)",
        "nl": "pompput",
        "sv": r"pumpbrunn\w*",
        "ja": "揚水[井孔]",
        "zh": "抽水[井孔]",
    },
    "pump": {
        "en": "pump(ing)?",
        "de": r"\bpumpe?|forder",
        "fr": "pomp(e|age)",
        "es": "bomb(a|eo)",
        "it": "pompa(ggio)?",
        "ja": "ポンプ",
        "zh": "水泵",
    },
    "stop": {
        "en": r"stop\w*|off|end|shut ?down|finish\w*",
        "de": r"\baus\b|ende\b",
        "fr": "arret",
        "es": "parada",
    },
    "distance": {
        "en": "(radial )?(distance|dist)",
        "de": "abstand|entfernung",
        "es": "distancia",
        "it": "distanza",
        "nl": "afstand",
        "sv": "avstand",
        "ja": "距離",
        "zh": "距离|距",
    },
    "date": {
        "en": "date|dated|tested",
        "de": "datum(?! (level|height|elev|above))",
        "es": "fecha",
        "pt": "data",
        "ja": "年月日|試験日|実施日|日付",
        "zh": "日期",
    },
    "rim": {
        "en": "top of (the )?(well |inner )?(casing|pipe|riser|standpipe|pvc)"
        "|(casing|pipe|riser|standpipe) top|t ?o ?c|tor"
        "|(measuring|measurement|reference|ref|dip) (point|pt)|mp|datum|collar|well ?head",
        "de": r"\b[prs]ok\b|(pegel|rohr)oberkante|messpunkt|\bok rohr",
        "fr": "repere|(tete|haut|sommet) d[eu] (tube|tubage|puits)",
        "es": "brocal|boca( del?)? (pozo|tubo|tuberia)|boca",
        "pt": "(boca|topo) do (poco|tubo|revestimento)",
        "it": "bocca ?(pozzo|tubo|foro)|testa (del )?(tubo|pozzo)|b p",
        "nl": r"bovenkant (peil)?buis|\bbkpb?\b",
        "sv": "roroverkant|rortopp",
        "ja": "管頭|管天端",
        "zh": "管口|井口",
    },
    "groundwater": {
        "en": "ground ?water( level| table)?|water table|g ?w ?l?|phreatic|piezometric( level)?",
        "de": "grundwasser(stand|spiegel)?|flurabstand",
        "fr": "nappe|piezometrique",
        "es": "freatic[oa]|piezometric[oa]|^n ?f",
        "pt": "lencol",
        "it": "falda|soggiacenza",
        "nl": r"grondwater(stand|spiegel)?|\bgws\b|stijghoogte",
        "sv": r"grundvatten(niva|yta)?n?|\bgvy\b",
        "ja": "地下水位?",
    },
    "ground": {
        "en": "ground( surface)?|(land )?surface|g ?l|gs|grade",
        "de": r"\bgok\b|gelande(oberkante)?|ansatz(punkt|(?=hohe))",
        "fr": "sol|tn|terrain( naturel)?",
        "es": "terreno|suelo|superficie",
        "pt": "solo",
        "it": "piano campagna|p c",
        "nl": r"maaiveld|\bmv\b",
        "sv": r"mark(yta|niva)n?|\bmy\b",
        "ja": "地盤|地表面?|孔口",
        "zh": "地面",
    },
    "water": {
        "en": "(depth to )?water( level)?|w ?l|dtw|dip",
        "de": r"wasser(stand|spiegel)?|abstich|\bwsp\b",
        "fr": "eau",
        "es": "agua",
        "pt": "^n ?a",
        "it": "acqua",
        "nl": "water(stand|peil)?",
        "sv": "vatten(niva|yta)?n?",
        "ja": "水位",
    },
    "initial": {
        "en": "initial|start(ing)?|original",
        "de": "anfangs?|beginn",
        "fr": "initiale?|depart",
        "es": "inicial",
        "it": "iniziale",
        "nl": r"\bbegin|aanvang",
        "ja": "初期|開始",
        "zh": "初始",
    },
    "aquifer": {
        "en": "aquifer",
        "de": r"\w*leiter\w*",
        "fr": "aquifere",
        "es": "acuifero",
        "pt": "aquifero",
        "it": "acquifero",
        "nl": r"watervoerend\w*",
        "sv": r"akvifer\w*",
        "ja": "帯水層",
        "zh": "含水层",
    },
    "pack": {
        "en": "(filter|gravel|sand) ?(pack|filter)|pack|gravel",
        "de": r"(filter)?kies\w*",
        "fr": "massif( filtrant)?",
        "es": "empaque|engravillado",
        "pt": "pre ?filtro",
        "it": "dreno",
        "nl": "omstorting|filtergrind",
        "sv": "(sand|grus)filter|filtersand",
    },
    "outer": {
        "en": "outer|outside|external|o ?d",
        "de": "aussen|außen",
        "fr": "exterieur|ext",
        "es": "exterior|externo",
        "it": "esterno",
        "nl": r"buiten|uitwendig\w*",
        "sv": "ytter",
        "ja": "外(?=径)",
    },
    "diameter": {
        "en": "((inner|inside|internal|nominal|int) )?(diameter|diam|dia|size)|ø|(?<=casing )i ?d"
        "|(?<=pipe )i ?d|(?<=riser )i ?d|(?<=screen )i ?d|dn",
        "de": "(innen)?(durchmesser|ø)|nennweite",
        "fr": "diametre( interieur| int)?",
        "es": "diametro( interior| interno)?",
        "nl": "(binnen|inwendige )?diameter",
        "sv": "(inner)?diameter|dimension",
        "ja": "[内直口]?径(?<!半径)",
    },
    "radius": {
        "en": "((inner|inside|internal|effective) )?(radius|rad)",
        "de": "radius|halbmesser",
        "fr": "rayon",
        "es": "radio",
        "pt": "raio",
        "it": "raggio",
        "nl": "straal",
        "sv": "radie",
        "ja": "半径",
    },
    "screen": {
        "en": "screen(ed|s)?( (interval|section|zone))?|slot(ted|s)?( (interval|section|zone))?"
        "|perforat(ed|ions?)|intake|well point",
        "de": r"filter(strecke|rohr|stellung)?|verfilter\w*",
        "fr": "crepine(e|s|es)?",
        "es": "rejilla|ranurad[oa]|filtr(o|os|ante)",
        "pt": "ranhurad[oa]",
        "it": r"fe(n|ssur)\w*at[oa]|finestrat\w*|filtri",
        "nl": "stelling",
        "sv": r"\bspets\w*|\bslits\w*|\bsil\b",
        "ja": "スクリーン|ストレーナー?|有孔管?",
        "zh": "滤水?管|花管|过滤器",
    },
    "zone": {
        "en": "(response|test(ed)?|open) (zone|section|interval|hole)|test(?= (length|depth))"
        "|zone|section|interval|cavity|pocket|uncased|rz",
        "de": "(versuchs|test|pruf)?(strecke|abschnitt|intervall)",
        "fr": "cavite|lanterne|poche|passe|intervalle|tranche",
        "es": "tramo|cavidad|intervalo",
        "pt": "trecho|secao",
        "it": "tratto|tasca|intervallo",
        "nl": "traject",
        "sv": "sektion",
        "ja": "(試験)?区間",
        "zh": "试验?段",
    },
    "pipe": {
        "en": "stand ?pipe|riser( pipe)?|pipe|pvc|hdpe",
        "de": "(pegel|aufsatz)?rohr(?<!bohr)|ausbau",
        "fr": "tube",
        "es": "tubo|tuberia",
        "it": "tubazione",
        "nl": "(stijg|(?<!peil))buis",
        "sv": r"\b(stig|grundvatten|gv ?)?ror(et|s)?(?!\w)",
        "ja": "パイプ|測定管",
    },
    "casing": {
        "en": "casing|cased|liner|lining|csg",
        "de": "verrohrung",
        "fr": "tubage",
        "es": r"revestimiento|entubad\w*|ademe",
        "pt": "revestimento",
        "it": "rivestimento",
        "sv": "foderror",
        "ja": "ケーシング|管",
        "zh": "套管|井管",
    },
    "hole": {
        "en": "(exploratory |drill ?|bore ?)?hole|bore|boring|drill(ed|ing)?|bit|auger|bh"
        "|core ?hole",
        "de": "bohr(loch|ung)?",
        "fr": "forage|sondage|foration|trou",
        "es": "sondeo|perforacion|taladro",
        "pt": "furo|sondagem|perfuracao",
        "it": "foro|sondaggio|perforazione",
        "nl": "boor(gat)?|boring",
        "sv": "borr(hal|ning)?s?",
        "ja": "ボーリング孔?|掘削|削孔|孔",
        "zh": "钻孔",
    },
    "well": {
        "en": "(monitoring |monitor )?(well|piezometer|piezo|standpipe)|monitoring|installation",
        "de": r"(grundwasser)?mess?stelle|brunnen|pegel|\bgwm\b",
        "fr": "puits|piezometre|ouvrage",
        "es": "pozo|piezometro|punto",
        "pt": "poco( de monitoramento)?|ponto",
        "it": "pozzo",
        "nl": r"peilbuis|\bput\b|meetpunt",
        "sv": "brunn|punkt",
        "ja": "井戸?|地点",
    },
    "place": {"en": "point|location|station"},
    "name": {
        "en": "id|no|n|name|number|ref|reference|designation",
        "de": r"\bnr\b|bezeichnung|nummer",
        "fr": "nom|numero",
        "es": "nombre|codigo",
        "pt": "nome|identificacao",
        "it": "sigla|codice",
        "nl": "naam",
        "sv": "namn|beteckning",
        "ja": "番号?|名称?",
        "zh": "编?号",
    },
    "length": {
        "en": "length|len|thickness|duration",
        "de": "lange|machtigkeit|dauer",
        "fr": "longueur|epaisseur|duree",
        "es": "longitud|largo|espesor|duracion",
        "pt": "comprimento|extensao|espessura",
        "it": "lunghezza|spessore",
        "nl": "lengte|dikte",
        "sv": "langd",
        "ja": "長さ?|層厚",
        "zh": "长度?|厚度",
    },
    "elevation": {
        "en": "elevation|elev|reduced level|aod|ahd|a?msl|m?asl|el(?= *$)|r ?l",
        "de": r"\bn ?h?n\b",
        "fr": "cote|altitude|ngf|z",
        "es": "cota|elevacion",
        "it": "quota",
        "nl": r"\bnap\b",
        "ja": "標高",
        "zh": "高程|标高",
    },
    "height": {
        "en": "height|ht|above|agl|ags",
        "de": r"hohe|\buber\b",
        "fr": "hauteur|au dessus",
        "es": "altura|sobre",
        "pt": "acima",
        "it": "altezza|sopra",
        "nl": r"hoogte|\bboven\b(?= +\S)",
        "sv": r"hojd|\bover\b|\bovan\b",
        "ja": "高さ?度?",
    },
    "depth": {
        "en": r"depths?( to(?= +\S))?",
        "de": "tiefe|teufe",
        "fr": "profondeur|prof",
        "es": "profundidad",
        "pt": "profundidade",
        "it": "profondita",
        "nl": "diepte",
        "sv": "djup",
        "ja": "深さ|深度?|埋深",
    },
    "top": {
        "en": "top|upper|from(?= *(to *)?$)|^from",
        "de": r"oberkante|\bok\b|\bvon\b|\boben\b|\bf ?ok\b",
        "fr": "haut|toit|sommet|debut|de(?= *(a *)?$)|superieure?",
        "es": "techo|desde|superior|inicio|tope",
        "pt": "topo",
        "it": "tetto|inizio|superiore|da(?= *(a *)?$)",
        "nl": r"bovenkant|bovenzijde|\bbk\b|\bvan\b *$|\bboven\b",
        "sv": r"overkant|\bfran\b|\bovre\b|topp\b",
        "ja": "上端|上限",
        "zh": "顶[部板端]?|起始?|自",
    },
    "bottom": {
        "en": "bottom|base|lower|btm|bot|toe|to(?= *$)",
        "de": r"unterkante|\buk\b|\bbis\b|\bunten\b|sohle|\bf ?uk\b",
        "fr": "bas|mur|fond|fin|a(?= *$)|inferieure?",
        "es": "muro|hasta|inferior|fondo",
        "pt": "ate|fundo|fim",
        "it": "letto|fine|inferiore",
        "nl": r"onderkant|onderzijde|\btot\b|\bonder\b",
        "sv": r"underkant|\btill\b|\bnedre\b|botten",
        "ja": "下端|下限|底",
        "zh": "底[部板端]?|终止|至|止",
    },
    "level": {
        "en": "level|lvl|reading",
        "de": r"\bstand\b",
        "fr": "niveau",
        "es": "nivel",
        "it": "livello",
        "sv": "niva",
    },
    "total": {"en": "total|overall", "de": r"gesamt|\bend"},
    "filler": {
        "en": "of|the|at|in|for|to|from|and|test|measured|approx|average|mean|constant|nominal"
        "|testing",
        "de": r"\b(des|der|zum|zur|vom|im|am|versuchs?)\b",
        "fr": "de|du|des|la|le|au|essai",
        "es": "del|al|ensayo|prueba|los|las|el|ensayado",
        "pt": "do|dos|ao|ensaio|teste",
        "it": "di|della|dell|dal|prova",
        "nl": r"\b(van|het|de)\b",
        "ja": "試験|測定用?|の",
        "zh": "试验",
    },
}
#: Short forms that stand for two ideas, or whose sense hangs on the language of their datum.
SHORT_FORMS = {
    r"\bTOS\b": "top of screen",
    r"\bBOS\b": "base of screen",
    r"(?i)\bo\.?k\b(?=.*\b(mv|nap)\b)": "onderkant",
}
#: Words by which a level is known to be a depth to water.
DEPTH_WORDS = (
    r"\b(depths?|dtw|dip|[sr]wl|standing|rest water|water table|\w*tiefe|abstich|prof\w*|diepte"
    r"|djup|n ?[ae]|soggiacenza)\b|深"
)
#: Words by which a stick-up is known to be below the ground.
SUNK = r"\bbelow (the )?(ground|grade|surface|g ?[ls])|\b(m|ft|cm)? ?bg[ls]\b|stick ?down|\bu gok"
#: What a bare symbol stands for, in its own letter case.
SYMBOLS = {
    "r": "casing_radius", "rc": "casing_radius", "Rc": "casing_radius", "R": "hole_radius",
    "rw": "hole_radius", "Rw": "hole_radius", "d": "casing_diameter", "D": "hole_diameter",
    "L": "length", "Le": "length", "Q": "rate", "TD": "total_depth",
}  # fmt: skip
#: The diameters of holes (mm) that are drilled with the wireline bits of these names.
BITS = {"AQ": 48.0, "BQ": 60.0, "NQ": 75.7, "HQ": 96.0, "PQ": 122.6}
#: What marks a form's printed times, as against those at which the readings were taken.
PLANNED = "planned|nominal|scheduled|target|soll\\w*|prevu|previsto|gepland|予定"
#: What heads a row that sums up the others.
SUMMARIES = (
    r"total|sum|(\w+ )?(mean|average)|median|mittel\w*|summe|moyenne|media|gemiddeld\w*|平均"
    r"|medel\w*|media geometrica|(几何|幾何)?平均[值値]?|合计|geomean"
)
#: A standard's name, whose numbers are no readings.
STANDARDS = (
    r"\b(BS|EN|ISO|ASTM|DIN|NF|UNE|UNI|NBR|NEN|SS|AS|IS|JGS|USBR|GB|T(?i:able))\b"
    r"[ A-Z/]*\d[\d.:/-]*"
)
#: The word by which a note speaks of every depth on a form.
EVERY = r"\b(all[ae]?|tou(te)?s|tod[ao]s|tutt[ei])\b"
#: The headings of a column of remarks, of units, and of the powers of ten beside a k.
REMARKS = "remar[kq]|note|comment|bemerkung|observa|opmerking|anm|備考|备注"
UNITS = "unit|einheit|eenheid|unidad|enhet|単位|单位"
EXPONENTS = r"|(k )?(exp|expo[ns]\w*|power|potenz|fa[ck]tor|multiplier).*|x? ?10"
#: A note that puts a table's places above a datum.
ELEVATIONS = r"\b(elevations|(depths|levels) (are )?in m ?(aod|asl|ahd|nap|nn))\b"
#: The word before a unit, as in "k in cm/s".
LEAD_INS = "in|en|em|im|as|are|is"
#: The word before a borehole's name in a title.
BOREHOLE_TITLES = "bore ?hole|hole|well|boring|bohrung|forage|sondage|sondeo|pozo|peilbuis|孔名"
#: How the names of boreholes begin, as in BH3.
BOREHOLE_PREFIXES = "bh|mw|dh|ws|rc|cp|kb|bk|rks|gwm"
#: The word between the two ends of a range.
RANGE_WORDS = "to|bis|à|a|tot|até|till|から|至"
#: What stands in a cell for the one above it.
DITTO = ('"', "''", "〃", "do", "do.", "ditto", "dito", "idem", "id.", "as above", "同上")
#: What stands in a cell for a take of nothing.
NO_TAKE = "nil|zero|no (take|flow)"
#: What stands in a cell for no value. Any run of dashes does too.
NO_VALUE = (
    "", "n/a", "#n/a", "na", "n.a", "nan", "null", "none", "nd", "n.d", "n/d", "nt", "n/t",
    "no test", "not tested", "no data", "k.a", "n.b", "s/d", "n.v.t", "nvt",
    "なし", "未実施", "欠測",
)  # fmt: skip

#: Before and after noon, without stops or spaces.
MORNING = "a am vorm vm fm de ap dop öö πμ sa 午前 上午 오전"
AFTERNOON = "p pm nachm nm em du ip odp ös μμ ch 午後 下午 오후"
#: Names of time zones: those in force in winter, and those an hour ahead of them.
WINTER_ZONES = "z utc gmt wet cet mez eet est cst mst pst akst aest acst nzst jst uhr h hrs"
SUMMER_ZONES = "bst west cest mesz eest edt cdt mdt pdt akdt aedt acdt nzdt"
#: How the names of the months begin, in English, German, Dutch, Swedish and the Romance languages.
MONTHS = (
    "jan|ene|gen", "fe[bv]", "mar|mrt|mrz|maa", "a[pvb]r", "ma[iygj]|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|aou|ago", "se[pt]", "o[cktu]t", "nov", "d[ei][cz]",
)  # fmt: skip
