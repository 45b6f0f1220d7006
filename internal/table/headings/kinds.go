package headings

// The columns that several kinds of file have.
var (
	EIC = Column{
		Name: "eic",
		Words: list("EIC-код|код EIC|EIC code|EIC-код точки обліку|EIC-код точки|EIC точки|EIC точки обліку|EIC-код точки комерційного обліку",
			"EIC-код ТКО|EIC ТКО|ЕИС-код"),
		Fallbacks: list("EIC-код об'єкта|EIC-код площадки|EIC-код площадки вимірювання|Z-код|EIC-код споживача|Код точки обліку|Код точки|Код ТКО|Точка обліку|ТКО"),
	}
	Contract = Column{
		Name:      "contract",
		Words:     list("№ договору|Номер договору|Договір|contract id|contract number"),
		Fallbacks: list("№ договору постачання|Номер договору постачання|Договір постачання|№ дог.|Номер дог.|№ договора|Номер договора|Договор|contract no"),
	}
	Date = Column{Name: "date", Words: list("Дата|День|Доба|Число|day"), Fallbacks: list("date_meter|Дата постачання|Дата споживання|Розрахункова доба")}
	Hour = Column{
		Name: "hour", Words: list("Година|Години|Год|Час|Інтервал|Номер години|hours|time|interval"),
		Fallbacks: list("№ години|Година доби|Розрахункова година|Часовий інтервал|Дата і час|Дата та час|Дата й час|Дата/час|Время|Интервал|datetime|timestamp"),
	}
	Month = Column{
		Name: "month", Words: list("Місяць|Розрахунковий місяць|Розрахунковий період"),
		Fallbacks: list("Звітний місяць|Звітний період|Місяць споживання|Період|Месяц|Период|period"),
	}

	from    = Column{Name: "from", Words: list("Діє з|Дата з|З|Від")}
	start   = Column{Name: "start", Words: list("Дата початку|Початок|start date"), Fallbacks: list("Дата початку постачання|Початок постачання|Постачання з|Дата початку дії|Початок дії")}
	end     = Column{Name: "end", Words: list("Дата закінчення|Закінчення|Кінець|end date"), Fallbacks: list("Дата закінчення постачання|Дата припинення постачання|Кінець постачання|Закінчення постачання|Постачання до|Діє до|Діє по|Дата завершення|Дата закінчення дії")}
	name    = Column{Name: "name", Words: list("Назва|Найменування|Споживач")}
	taxCode = Column{Name: "edrpou", Words: list("Код ЄДРПОУ|ЄДРПОУ|Код за ЄДРПОУ|РНОКПП|ЄДРПОУ/РНОКПП|Код платника")}
	dso     = Column{Name: "dso", Words: list("ОСР|Оператор|Оператор системи розподілу"), Fallbacks: list("Назва ОСР|Оператор системи|Оператор розподілу|Обленерго")}
	class   = Column{Name: "voltage_class", Words: list("Клас напруги|Клас|class"), Fallbacks: list("Ступінь напруги|Класс напряжения")}

	energy = []Column{
		Date, Hour, Month, from,
		{Name: "hour_from", Words: list("Година з|Час з|Початок години|Час початку|Початок інтервалу")},
		{Name: "hour_to", Words: list("Година до|Година по|Час до|Кінець години|Час закінчення|Кінець інтервалу")},
		{Name: "half_hour", Words: list("Півгодина")},
		{Name: "quarter_hour", Words: list("Чверть години|15 хв")},
		{
			Name:   "kwh",
			Parts:  list("кВт|МВт|kWh|MWh|обсяг|споживання|спожито|потребление|объем|volume|consumption|квар|kvar"),
			Unless: list("грн|uah|показ"),
		},
	}
)

// Contracts are the columns of the list of contracts, beside its offers' Parameters.
var Contracts = []Column{
	Contract,
	{Name: "offer", Words: list("Комерційна пропозиція|Пропозиція"), Fallbacks: list("Назва комерційної пропозиції|КП|Тарифний план")},
	name.or(list("Найменування споживача|Назва споживача|Повне найменування|Повна назва|Назва підприємства|Назва організації|Контрагент|Клієнт|Підприємство|Організація|Наименование")...),
	taxCode.or(list("Код ЄДРПОУ/РНОКПП|ЄДРПОУ споживача|Код ЄДРПОУ споживача|ЄДРПОУ/ІПН|Код ЄДРПОУ/ІПН|ЕДРПОУ|Код ЕДРПОУ|ЕГРПОУ|Ідентифікаційний код|Податковий номер")...),
	start.or(list("Дата початку дії договору|Початок дії договору|Дата початку договору|Початок договору")...),
	end.or(list("Дата закінчення договору|Дата закінчення дії договору|Закінчення договору|Кінець дії договору|Термін дії до|Строк дії до|Термін дії|Строк дії")...),
	from.or(list("Зміни з|Умови з|З місяця")...),
	{Name: "contract_date", Words: list("Дата договору"), Fallbacks: list("Дата укладення договору|Дата укладення|Дата укладання договору|Дата укладання|Дата підписання договору|Дата підписання|Дата договора")},
	{Name: "address", Words: list("Адреса"), Fallbacks: list("Юридична адреса|Юр. адреса|Місцезнаходження|Адреса споживача|Поштова адреса|Адрес")},
	{Name: "email", Words: list("Електронна пошта|Ел. пошта|Пошта|emails"), Fallbacks: list("Електронна адреса|Ел. адреса|Адреса електронної пошти|E-mail для рахунків|E-mail споживача|Емейл|Імейл")},
	{Name: "phone", Words: list("Телефон"), Fallbacks: list("Мобільний телефон|Мобільний|Моб. тел.|Контактний телефон|Номер телефону|Телефони|Тел.")},
	{Name: "vat_number", Words: list("ІПН"), Fallbacks: list("ІПН платника ПДВ|Номер платника ПДВ|Індивідуальний податковий номер|Код ПДВ|ІПН споживача|ИНН")},
	{Name: "e_documents", Words: list("Сервіс ЕДО"), Fallbacks: list("Електронний документообіг")},
	{Name: "prolong", Words: list("Пролонгація"), Fallbacks: list("Автопролонгація|Продовження")},
	{Name: "penalty_limit_months", Words: list("Строк нарахування пені")},
	{Name: "penalty_suspended", Words: list("Пеню зупинено")},
	{Name: "limit_uah", Words: list("Ліміт|Сума договору|Гранична сума договору"), Unit: Hryvnias},
	{Name: "limit_kwh", Words: list("Ліміт, кВт·год|Обсяг договору, кВт·год|Граничний обсяг, кВт·год")},
	{Name: "offset", Words: list("Взаємозалік")},
	{Name: "protection", Words: list("Захищений споживач|Статус захисту")},
	{Name: "sanctions_invoice", Words: list("Рахунок на санкції|Виставлення санкцій")},
	{Name: "payers", Words: list("Інші платники|Коди інших платників")},
	{Name: "billed_before_uah", Words: list("Нараховано раніше|Нараховано в іншій системі"), Unit: Hryvnias},
	{Name: "billed_before_kwh", Words: list("Спожито раніше, кВт·год|Нараховано раніше, кВт·год")},
	{Name: "price_cap", Words: list("Обмеження ціни|Обмеження зростання ціни")},
	{Name: "tender", Words: list("Ідентифікатор закупівлі|Ідентифікатор Prozorro")},
	{Name: "treasury", Words: list("Бюджетні кошти|Оплата через казначейство")},
	{Name: "pay_day", Words: list("День оплати|Число оплати")},
	{Name: "pay_working_days", Words: list("Робочих днів на оплату")},
	{Name: "act_by_site", Words: list("Акт за об'єктами")},
	{Name: "category", Words: list("Категорія споживача")},
	{Name: "follows", Words: list("Відкрити з договору")},
}

// Parameters are those of the shipped offers. Their words count wherever an offer has a parameter of that name.
var Parameters = []Column{
	{Name: "margin", Words: list("Маржа|Надбавка|Націнка|Маржа постачальника|Надбавка постачальника|Націнка постачальника"), Unit: PerMWh},
	{Name: "fixed_price", Words: list("Фіксована ціна|Фікс. ціна|Фіксована ціна електроенергії"), Unit: PerMWh},
	{Name: "service_fee", Words: list("Послуги постачальника|Вартість послуг постачальника|Плата за послуги постачальника|Тариф постачальника|Плата за послуги"), Unit: PerMWh},
	{Name: "k", Words: list("Коефіцієнт|Коефіцієнт постачальника"), Unit: Ratio},
	{Name: "k_small", Words: list("Коефіцієнт для малого обсягу"), Unit: Ratio},
	{Name: "k_medium", Words: list("Коефіцієнт для середнього обсягу"), Unit: Ratio},
	{Name: "k_large", Words: list("Коефіцієнт для великого обсягу"), Unit: Ratio},
	{Name: "imbalance_share", Words: list("Частка небалансу|Частка небалансів"), Unit: Ratio},
	{Name: "export_factor", Words: list("Коефіцієнт відпуску|Коефіцієнт ціни відпуску"), Unit: Ratio},
	{Name: "margin_factor", Words: list("Коефіцієнт маржі|Коефіцієнт надбавки|Коефіцієнт прибутковості"), Unit: Ratio},
}

// Points are the columns of the list of metering points.
var Points = []Column{
	EIC, Contract,
	{Name: "group", Words: list("Група"), Fallbacks: list("Група обліку|Група площадки|Група площадки вимірювання|Група точки|Група споживача")},
	dso, class,
	name.or(list("Назва об'єкта|Найменування об'єкта|Об'єкт|Назва точки|Назва точки обліку")...),
	start.or(list("Діє з|Дата з|З")...), end.or(list("Дата до|До|По")...),
	{Name: "address", Fallbacks: list("Адреса об'єкта|Адреса точки обліку|Адреса")},
	{Name: "sender", Words: list("Відправник"), Fallbacks: list("Код відправника")},
	{Name: "code", Words: list("Код каналу"), Fallbacks: list("Код у макеті")},
	{Name: "export_code", Words: list("Код каналу відпуску|Код каналу віддачі")},
	{Name: "multiplier", Words: list("Множник|Коефіцієнт")}, // not the transformer's ratio, which a макет may already include
}

// Rates are the columns of tariffs and monthly figures.
var Rates = []Column{
	name.or(list("Назва тарифу|Вид тарифу|Назва показника|Показник|Тариф")...),
	from.or(list("Дата початку|Дата початку дії|Початок дії|Початок|Чинний з|Місяць|Період|Дата")...),
	{Name: "to", Words: list("Діє до|Дата до|До|По"), Fallbacks: list("Діє по|Дата закінчення|Дата закінчення дії|Кінець дії|Закінчення|Кінець|Чинний до")},
	{Name: "value", Words: list("Значення"), Fallbacks: list("Розмір|Розмір тарифу|Ставка|Величина|Ціна"), Unit: RateUnit},
	Contract, dso, class,
	{Name: "unit", Words: list("Одиниця виміру|Одиниця|Од. виміру|Од. вим.")},
}

// RateNames are the words for the rates themselves.
var RateNames = []Column{
	{Name: "transmission", Words: list("Тариф на передачу|Передача|Тариф на послуги з передачі|Послуги з передачі|Тариф передачі|Тариф ОСП|Тариф Укренерго")},
	{Name: "distribution", Words: list("Тариф на розподіл|Розподіл|Тариф на послуги з розподілу|Послуги з розподілу|Тариф розподілу|Тариф ОСР")},
	{Name: "operator_tariff", Words: list("Тариф оператора ринку")},
	{Name: "operator_fee", Words: list("Фіксований платіж оператора ринку|Фіксований платіж оператору ринку|Абонплата оператора ринку")},
	{Name: "regulatory_factor", Words: list("Коефіцієнт внеску на регулювання|Регуляторний коефіцієнт")},
	{Name: "bilateral_share", Words: list("Частка двосторонніх договорів|Частка РДД")},
	{Name: "bilateral_price", Words: list("Ціна двосторонніх договорів|Ціна за двосторонніми договорами|Ціна РДД")},
	{Name: "purchase_price", Words: list("Ціна закупівлі|Закупівельна ціна")},
	{Name: "purchase_adjustment", Words: list("Коригування ціни закупівлі|Коригування закупівлі")},
	{Name: "dam_average", Words: list("Середньозважена ціна РДН")},
	{Name: "subsistence_minimum", Words: list("Прожитковий мінімум|Прожитковий мінімум для працездатних осіб")},
	{Name: "nbu_rate", Words: list("Облікова ставка НБУ|Облікова ставка|Ставка НБУ")},
	{Name: "vat", Words: list("Ставка ПДВ|ПДВ")},
	{Name: "cpi", Words: list("Індекс інфляції|Індекс споживчих цін|ІСЦ")},
}

// Prices are the columns of hourly market prices.
var Prices = []Column{
	Date, Hour,
	{Name: "price_uah_mwh", Words: list("Ціна|Ціна РДН|Середньозважена ціна|price"), Unit: PerMWh},
	{Name: "volume_mwh", Words: list("Обсяг, МВт·год|Обсяг продажу, МВт·год")},
	{Name: "idm_price_uah_mwh", Words: list("Ціна ВДР"), Unit: PerMWh},
	{Name: "lowest", Parts: list("мінімальна")},
}

// Imbalance are the columns of imbalance prices. Ukrenergo's positive imbalance is energy bought and not used.
var Imbalance = []Column{
	Date, Hour,
	{Name: "imbalance", Words: list("Ціна небалансу"), Parts: list("IMSP|фактична ціна небалансу|оперативна ціна небалансу"), Unit: PerMWh},
	{Name: "surplus_price", Parts: list("позитивн|positive"), Unit: PerMWh},
	{Name: "shortage_price", Parts: list("негативн|negative"), Unit: PerMWh},
}

// Series are the columns of the offers' own hourly series. A series may also head a column of its own.
var Series = []Column{name.or("Ряд", "Показник"), Date, Hour, {Name: "value", Words: list("Значення")}}

// Meters are the columns of meter data.
var Meters = append([]Column{
	EIC, {Name: "export_kwh"},
	{Name: "previous", Fallbacks: list("Попередні показання|Попередній показник|Попередні покази|Показання попередні|Початкові показання|Показання на початок|Попередні|previous reading")},
	{Name: "current", Fallbacks: list("Поточні показання|Поточний показник|Поточні покази|Показання поточні|Кінцеві показання|Показання на кінець|Поточні|current reading")},
	{Name: "multiplier", Fallbacks: list("Множник|Розрахунковий коефіцієнт|Коефіцієнт трансформації|Коеф. трансформації|Ктт|Коефіцієнт|Коеф.")},
	{Name: "digits", Fallbacks: list("Розрядність|Значність")},
	{Name: "meter", Fallbacks: list("Номер лічильника|№ лічильника|Заводський номер|Лічильник")},
	{Name: "zone", Fallbacks: list("Зона доби|Тарифна зона|Зона")},
}, energy...)

// Zones are the words for the zones of the day.
var Zones = []Column{
	{Name: "day", Words: list("День|Денна|Денна зона")}, {Name: "night", Words: list("Ніч|Нічна|Нічна зона")},
	{Name: "peak", Words: list("Пік|Пікова|Пікова зона")}, {Name: "half_peak", Words: list("Напівпік|Напівпікова|Напівпікова зона")},
}

// Expected are the columns of the volumes that buyers expect.
var Expected = []Column{
	Contract, {Name: "kwh", Parts: list("обсяг|споживання|volume"), Unless: list("грн|uah")},
	{Name: "price", Words: list("Ціна"), Unit: PerMWh},
	{Name: "due", Words: list("Строк оплати|Сплатити до")}, {Name: "reason", Words: list("Підстава|Лист")},
}

// Forecasts are the columns of consumers' forecasts.
var Forecasts = append([]Column{
	Contract, EIC,
	{Name: "group", Words: list("Група|Група обліку|Група площадки")},
	{Name: "site", Words: list("Площадка|Площадка вимірювання|Об'єкт|Назва об'єкта")},
}, energy...)

// Openings are the columns of opening balances.
var Openings = []Column{
	Contract,
	Date.or(list("Станом на|На дату|Дата сальдо|Дата залишку")...),
	{Name: "amount", Words: list("Сума"), Fallbacks: list("Сальдо|Початкове сальдо|Вхідне сальдо|Заборгованість|Сума заборгованості|Сума боргу|Борг|Дебет|Сальдо Дт|Дт|Залишок"), Unit: Hryvnias},
	{Name: "credit", Words: list("Переплата|Аванс|Передоплата|Кредит|Сальдо Кт|Кт"), Unit: Hryvnias},
	{Name: "reason", Words: list("Підстава"), Fallbacks: list("Примітка|Примітки|Коментар|Опис|Документ")},
	{Name: "due", Words: list("Строк оплати"), Fallbacks: list("Термін оплати|Сплатити до|Оплатити до")},
	{Name: "account", Words: list("Рахунок")},
	{Name: "sanctions_from", Words: list("Санкції з|Пеня з|Нараховувати санкції з|Нараховувати пеню з")},
	{Name: "number", Words: list("Номер рахунку|Номер рахунку-фактури|Рахунок-фактура")},
	{Name: "prepays", Words: list("Місяць передоплати|Плановий рахунок за місяць")},
}

// Totals are the columns of another system's totals, for a parallel run.
var Totals = []Column{Contract, Month, {Name: "total", Words: list("Сума|Усього|Всього|amount"), Unit: Hryvnias}}

// Kind is a kind of import with its columns.
type Kind struct {
	Name    string
	Columns []Column
}

// Kinds lists every kind of import.
var Kinds = []Kind{
	{"contracts", Contracts}, {"points", Points}, {"rates", Rates}, {"prices", Prices}, {"imbalance", Imbalance}, {"series", Series},
	{"meters", Meters}, {"forecasts", Forecasts}, {"openings", Openings}, {"payments", Payments},
}
